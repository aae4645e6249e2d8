#include "worker/construction/neighbourhood.h"

#include <algorithm>
#include <utility>

namespace qclift {

void Neighbourhood::Start(int variable, int left_out) {
  for (const int check : reached_) marks_[check] = {};
  reached_.clear();
  rim_ = 0;
  hops_ = 0;
  for (const int check : graph_.ChecksOf(variable)) {
    if (check == left_out) continue;
    marks_[check] = {0, 1, variable};
    reached_.push_back(check);
  }
}

bool Neighbourhood::Hop(int most_degree) {
  constexpr int kMostPaths = INT_MAX / 2;
  const size_t end = reached_.size();
  const int hops = ++hops_;
  for (size_t at = std::exchange(rim_, end); at < end; ++at) {
    const Mark from = marks_[reached_[at]];
    for (const int variable : graph_.VariablesOf(reached_[at])) {
      if (variable == from.through || graph_.Degree(variable) > most_degree) continue;
      for (const int check : graph_.ChecksOf(variable)) {
        Mark& mark = marks_[check];
        if (mark.hops < hops) continue;
        if (mark.hops == kUnreached) reached_.push_back(check);
        mark = {hops, std::min(kMostPaths, mark.paths + from.paths), variable};
      }
    }
  }
  return reached_.size() > end;
}

}  // namespace qclift
