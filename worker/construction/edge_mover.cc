#include "worker/construction/edge_mover.h"

#include <algorithm>
#include <utility>

namespace qclift {

EdgeMover::EdgeMover(EditableGraph& graph, int girth)
    : graph_(graph), hops_(HopsToClose(girth)), around_(graph) {
  constexpr int kMostTableChecks = 2048;
  // At a higher girth the paths to the rim far outnumber the checks.
  if (girth >= 6 && girth <= 10 && graph.checks() <= kMostTableChecks) table_.emplace(graph);
}

int EdgeMover::Rate(int variable, int check) {
  if (!table_) {
    around_.Start(variable, check);
    while (around_.hops() < hops_ && around_.Hop()) continue;
    return around_.PathsTo(check);
  }
  ListRim(variable, check);
  const std::span<const int> rim = std::span(ends_).subspan(rim_);
  sums_ = table_->SumRows(rim);
  for (size_t at = 0; at < rim_; ++at) sums_[ends_[at]] = PathTable::kNear;
  // The table's paths may turn back. They then end too near, but for those that take this edge.
  const auto turning = static_cast<uint16_t>(rim.size());
  if (hops_ == 3) sums_[check] -= turning;
  if (hops_ == 2) {
    for (const int other : graph_.VariablesOf(check)) {
      if (other == variable) continue;
      for (const int beyond : graph_.ChecksOf(other)) sums_[beyond] -= turning;
    }
    sums_[check] = 0;
    for (const int own : rim) {
      sums_[check] += static_cast<uint16_t>(table_->PathsBetween(own, check));
    }
  }
  return sums_[check];
}

// Up to two hops short of closing a cycle.
void EdgeMover::ListRim(int variable, int check) {
  ends_.clear();
  through_.clear();
  const auto step = [&](int over, int from) {
    for (const int to : graph_.ChecksOf(over)) {
      if (to == from) continue;
      ends_.push_back(to);
      through_.push_back(over);
    }
  };
  step(variable, check);
  rim_ = 0;
  for (int hop = 2; hop < hops_; ++hop) {
    for (size_t at = std::exchange(rim_, ends_.size()); at < rim_; ++at) {
      for (const int over : graph_.VariablesOf(ends_[at])) {
        if (over != through_[at]) step(over, ends_[at]);
      }
    }
  }
}

std::optional<int> EdgeMover::CyclesAt(int check) const {
  if (table_ ? sums_[check] >= PathTable::kNear : around_.HopsTo(check) < hops_) {
    return std::nullopt;
  }
  return table_ ? sums_[check] : around_.PathsTo(check);
}

std::span<const int> EdgeMover::ChecksWithin(int cycles, Random& random) {
  constexpr int kSample = 512;
  if (table_) {
    table_->FindAtMost(std::min(cycles, PathTable::kNear - 1), found_);
    return found_;
  }
  found_.clear();
  for (int left = std::min(kSample, graph_.checks()), check = random.Below(graph_.checks());
       left > 0; --left) {
    if (around_.HopsTo(check) >= hops_ && around_.PathsTo(check) <= cycles) found_.push_back(check);
    if (++check == graph_.checks()) check = 0;
  }
  return found_;
}

void EdgeMover::Move(int variable, int from, int to) {
  graph_.Unlink(variable, from);
  if (table_) {
    table_->Remove(graph_, variable, from);
    table_->Add(graph_, variable, to);
  }
  graph_.Link(variable, to);
}

}  // namespace qclift
