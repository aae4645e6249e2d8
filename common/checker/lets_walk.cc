#include "common/checker/lets_walk.h"

#include <algorithm>
#include <array>
#include <utility>

#include "common/support/limits.h"

namespace qclift {

absl::Status LetsWalk::Covers(const TannerGraph& graph) {
  static_assert(kMaxLetsDegree < kBarred);
  if (graph.MaxDegree() <= kMaxLetsDegree) return absl::OkStatus();
  return PastLimit(
      "a variable has degree {}, and trapping sets are looked for only up to degree {}",
      graph.MaxDegree(), kMaxLetsDegree);
}

LetsWalk::LetsWalk(const TannerGraph& graph, int girth, std::vector<int> most_odd, bool with_leaves)
    : graph_(graph),
      most_odd_(std::move(most_odd)),
      least_even_(with_leaves ? 0 : 2),
      least_degree_(graph.MaxDegree()),
      members_on_(graph.checks()),
      owner_(graph.checks()),
      even_at_(graph.variables()),
      frozen_at_(graph.variables()),
      score_(graph.variables()) {
  for (int r = 0; r < std::ssize(most_odd_); ++r) {
    int edges = r * graph.MaxDegree();
    if (girth >= 6) edges = r * (r - 1) / 2;
    if (girth >= 8) edges = r * r / 4;  // Mantel's theorem.
    if (girth > 2 * r) edges = r - 1;   // A forest.
    most_edges_.push_back(edges);
  }
  for (int v = 0; v < graph.variables(); v += graph.lift()) {
    if (graph.Degree(v) >= least_even_) least_degree_ = std::min(least_degree_, graph.Degree(v));
  }
}

bool LetsWalk::Run(LetsVisitor& visitor) {
  visitor_ = &visitor;
  for (int v = 0; v < graph_.variables(); ++v) {
    score_[v] = graph_.Degree(v) < least_even_ ? kBarred : 0;
  }
  for (int root = 0; root < graph_.variables(); root += graph_.lift()) {
    if (score_[root] == 0 && std::ssize(most_odd_) > std::max(1, least_even_) && !Include(root)) {
      return false;
    }
    for (int t = 0; t < graph_.lift(); ++t) score_[root + t] = kBarred;
  }
  return true;
}

// Visits the set with `variable` added, and all that grows from it.
bool LetsWalk::Include(int variable) {
  set_.push_back(variable);
  bool go_on = true;
  if (visitor_->Enters(set_)) {
    Link(variable, +1);
    if ((leaves_ == 0 || least_even_ == 0) && odd_ <= most_odd_[set_.size()]) {
      go_on = visitor_->Found(set_, odd_);
    }
    if (go_on && set_.size() + 1 < most_odd_.size()) {
      const size_t checks = checks_.size();
      const size_t dense = dense_.size();
      Spread(variable, +1);
      go_on = Branch();
      Spread(variable, -1);
      checks_.resize(checks);
      dense_.resize(dense);
    }
    Link(variable, -1);
  }
  set_.pop_back();
  return go_on;
}

// Decides on the neighbours of the set one by one. Those that meet the most odd checks come first:
// once they are barred, the bound usually cuts off all the rest.
bool LetsWalk::Branch() {
  const size_t barred = barred_.size();
  const size_t first = next_;
  const int frozen = frozen_;
  bool go_on = true;
  for (int densest = -1; go_on && CanReachAWantedSet(&densest);) {
    if (densest >= 0) {
      go_on = Include(densest);
      Bar(densest);
      continue;
    }
    while (members_on_[checks_[next_]] == 2) ++next_;
    const int check = checks_[next_];
    go_on = BranchOnCheck(check);
    // From here on the check stays odd, which may doom its variable to be a leaf.
    ++next_;
    ++frozen_;
    if (++frozen_at_[owner_[check]] > graph_.Degree(owner_[check]) - least_even_) break;
  }
  for (; next_ > first; --next_) {
    if (members_on_[checks_[next_ - 1]] == 1) --frozen_at_[owner_[checks_[next_ - 1]]];
  }
  frozen_ = frozen;
  for (; barred_.size() > barred; barred_.pop_back()) score_[barred_.back()] -= kBarred;
  return go_on;
}

bool LetsWalk::BranchOnCheck(int check) {
  return std::ranges::all_of(graph_.VariablesOf(check), [&](int variable) {
    if (score_[variable] >= kBarred) return true;
    const bool go_on = Include(variable);
    Bar(variable);
    return go_on;
  });
}

// Say r more variables join, and together meet t of today's open checks. Of their other edges, at
// least r * least_degree - t - 2 * most_edges[r] end in new odd checks. The outcome improves as t
// grows, and t is at most the sum of the r highest scores.
bool LetsWalk::CanReachAWantedSet(int* densest) const {
  const int open = odd_ - frozen_;
  if (open == 0) return false;

  constexpr int kTop = 7;  // Higher scores are lumped together, as the highest of them.
  std::array<int, kTop + 1> with_score{};
  int highest = 1;
  *densest = -1;
  for (const int variable : dense_) {
    const int score = score_[variable];
    if (score >= kBarred) continue;
    ++with_score[std::min(score, kTop)];
    if (score > highest) {
      highest = score;
      *densest = variable;
    }
  }

  int met = 0;
  int score = std::min(highest, kTop);
  for (int r = 1; set_.size() + r < most_odd_.size(); ++r) {
    while (score > 1 && with_score[score]-- == 0) --score;
    met = std::min(open, met + (score == kTop ? highest : score));
    const int new_odd = std::max(0, (r * least_degree_) - met - (2 * most_edges_[r]));
    if (odd_ - met + new_odd <= most_odd_[set_.size() + r]) return true;
  }
  return false;
}

// Adds (sign +1) or removes (-1) the variable's edges in the counts of odd checks and leaves.
void LetsWalk::Link(int variable, int sign) {
  const auto gain_even_check = [&](int member) {
    leaves_ -= even_at_[member] < 2 ? 1 : 0;
    even_at_[member] += sign;
    leaves_ += even_at_[member] < 2 ? 1 : 0;
  };
  leaves_ += sign;
  for (const int check : graph_.ChecksOf(variable)) {
    if (members_on_[check] == 0) owner_[check] = variable;
    members_on_[check] += sign;
    if (owner_[check] == variable) {
      odd_ += sign;
    } else {
      odd_ -= sign;
      gain_even_check(variable);
      gain_even_check(owner_[check]);
    }
  }
}

// Tells the neighbours of a linked variable. A third variable on a check is barred.
void LetsWalk::Spread(int variable, int sign) {
  score_[variable] += sign * kBarred;
  for (const int check : graph_.ChecksOf(variable)) {
    const bool odd = owner_[check] == variable;
    if (odd && sign > 0) {
      checks_.push_back(check);
      for (const int other : graph_.VariablesOf(check)) {
        if (++score_[other] == 2) dense_.push_back(other);
      }
    } else {
      const int change = sign * (odd ? 1 : kBarred);
      for (const int other : graph_.VariablesOf(check)) score_[other] += change;
    }
  }
}

void LetsWalk::Bar(int variable) {
  score_[variable] += kBarred;
  barred_.push_back(variable);
}

}  // namespace qclift
