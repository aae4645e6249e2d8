// A Tanner graph whose edges come and go one at a time.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "common/code/tanner_graph.h"

namespace qclift {

class EditableGraph {
 public:
  // It has no edges yet, and room for so many at each node.
  EditableGraph(const std::vector<int>& variable_rooms, const std::vector<int>& check_rooms)
      : checks_of_(variable_rooms), variables_of_(check_rooms) {}
  static EditableGraph Of(const TannerGraph& graph);

  int variables() const { return checks_of_.size(); }
  int checks() const { return variables_of_.size(); }
  std::span<const int> ChecksOf(int variable) const { return checks_of_[variable]; }
  std::span<const int> VariablesOf(int check) const { return variables_of_[check]; }
  int Degree(int variable) const { return static_cast<int>(ChecksOf(variable).size()); }
  int Load(int check) const { return static_cast<int>(VariablesOf(check).size()); }

  void Link(int variable, int check) {
    checks_of_.Add(variable, check);
    variables_of_.Add(check, variable);
  }
  void Unlink(int variable, int check) {
    checks_of_.Remove(variable, check);
    variables_of_.Remove(check, variable);
  }

  Code ToCode() const;

 private:
  class Lists {
   public:
    explicit Lists(const std::vector<int>& rooms);

    int size() const { return static_cast<int>(extents_.size()); }
    std::span<const int> operator[](int i) const {
      return {items_.data() + extents_[i].begin, items_.data() + extents_[i].end};
    }
    void Add(int i, int item) { items_[extents_[i].end++] = item; }
    void Remove(int i, int item) {
      int* last = &items_[--extents_[i].end];
      *std::find(&items_[extents_[i].begin], last, item) = *last;
    }

   private:
    struct Extent {
      int begin;
      int end;
    };

    std::vector<Extent> extents_;
    std::vector<int> items_;
  };

  Lists checks_of_;
  Lists variables_of_;
};

}  // namespace qclift
