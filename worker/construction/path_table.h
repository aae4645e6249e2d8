// For each two checks, the paths of two hops between them, kept up to date as edges move. Adding up
// the rows of the checks around a variable then rates every place for one of its edges at once, in
// a few vector instructions for each row.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "worker/construction/editable_graph.h"

namespace qclift {

class PathTable {
 public:
  // A sum from here on means that the check is at most one hop from one of the rows'.
  static constexpr uint16_t kNear = 0x8000;

  // The graph has no cycle shorter than 6, now or later.
  explicit PathTable(const EditableGraph& graph);

  // Call these while the graph is without the edge.
  void Add(const EditableGraph& graph, int variable, int check) {
    Change(graph, variable, check, 1);
  }
  void Remove(const EditableGraph& graph, int variable, int check) {
    Change(graph, variable, check, -1);
  }

  int PathsBetween(int one, int other) const { return table_[(one * width_) + other] % kNear; }
  // One sum for each check, valid until the next call.
  std::span<uint16_t> SumRows(std::span<const int> checks);
  // Replaces `checks` with those whose sum is now at most `most`, which is below kNear.
  void FindAtMost(int most, std::vector<int>& checks) const;

 private:
  void Change(const EditableGraph& graph, int variable, int check, int sign);
  void ChangePair(int one, int other, int by) {
    table_[(one * width_) + other] += static_cast<uint16_t>(by);
    table_[(other * width_) + one] += static_cast<uint16_t>(by);
  }

  int checks_;
  int width_;
  std::vector<uint16_t> table_;
  std::vector<uint16_t> sums_;
};

}  // namespace qclift
