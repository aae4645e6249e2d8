#pragma once

#include <span>
#include <vector>

#include "common/code/code.h"

namespace qclift {

// The lifted graph of a code. Variable j * lift + t is column t of block column j, and checks are
// numbered alike, so adding 1 (mod lift) within every block is an automorphism.
class TannerGraph {
 public:
  explicit TannerGraph(const Code& code);
  explicit TannerGraph(const ExponentMatrix& matrix) : TannerGraph(CodeOf(matrix)) {}

  int lift() const { return lift_; }
  int variables() const { return checks_of_.size(); }
  int checks() const { return variables_of_.size(); }
  int edges() const { return static_cast<int>(checks_of_.items.size()); }

  std::span<const int> ChecksOf(int variable) const { return checks_of_[variable]; }
  std::span<const int> VariablesOf(int check) const { return variables_of_[check]; }
  int Degree(int variable) const { return static_cast<int>(ChecksOf(variable).size()); }
  int MaxDegree() const;

 private:
  struct Lists {
    std::vector<int> starts;
    std::vector<int> items;

    int size() const { return static_cast<int>(starts.size()) - 1; }
    std::span<const int> operator[](int i) const {
      return {items.data() + starts[i], items.data() + starts[i + 1]};
    }
  };

  int lift_;
  Lists checks_of_;
  Lists variables_of_;
};

}  // namespace qclift
