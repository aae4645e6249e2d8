#include "common/proof_checker/delay_checker.h"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <set>
#include <utility>

#include "common/checker/taps.h"
#include "common/problem/checker.h"
#include "common/problem/constraint.h"
#include "common/problem/family.h"

namespace qclift {
namespace {

Delays Minus(Delays x, const Delays& y) {
  for (size_t i = 0; i < x.size(); ++i) x[i] = static_cast<int16_t>(x[i] - y[i]);
  return x;
}

// The entries past the last row are zero, as the first is.
int Apart(const Delays& x, const Delays& y) {
  const auto [least, most] = std::ranges::minmax(Minus(x, y));
  return most - least;
}

// Counts through the columns whose other entries are from `least` to `most`.
bool NextDelays(Delays& x, int rows, int least, int most) {
  for (int i = rows - 1; i > 0; --i) {
    if (++x[i] <= most) return true;
    x[i] = static_cast<int16_t>(least);
  }
  return false;
}

absl::Status LeavesOut(const Delays& x, int rows) {
  return absl::DataLossError(fmt::format("it leaves out the column ({}) for no reason",
                                         fmt::join(std::span(x).first(rows), ",")));
}

}  // namespace

DelayChecker::DelayChecker(Problem problem, int memory)
    : problem_(std::move(problem)),
      memory_(memory),
      has_taps_(HasTaps(problem_)),
      has_sets_(LooksForSets(problem_) || problem_.distance > 0),
      rows_(has_taps_ ? 2 : problem_.base.rows),
      columns_(has_taps_ ? problem_.base.layers() : problem_.base.columns),
      nodes_(columns_) {}

absl::Status DelayChecker::Check(int depth, int child, const DelayNode& node) {
  nodes_[depth] = node;
  chosen_.resize(std::max(1, depth));
  if (depth == 0) return CheckRoot(node);
  const DelayNode& parent = nodes_[depth - 1];
  const int place = parent.children[child];
  chosen_.push_back(parent.candidates[place]);
  if (std::ssize(chosen_) == columns_) {
    if (node.is_solution || LastFails()) return absl::OkStatus();
    return absl::DataLossError("it passes over a solution");
  }
  if (depth > 1) {
    QCLIFT_RETURN_IF_ERROR(CheckCandidates(std::span(parent.candidates).subspan(place + 1), node));
    return CheckChildren(node);
  }
  if (node.children.empty() && LastFails()) return absl::OkStatus();

  const int diameter = Apart(chosen_[1], {});
  const std::set<Delays> kept(node.candidates.begin(), node.candidates.end());
  Delays x{};
  std::fill_n(x.begin() + 1, rows_ - 1, static_cast<int16_t>(-diameter));
  do {
    if (!kept.contains(x)) QCLIFT_RETURN_IF_ERROR(CheckCandidates({&x, 1}, {}));
  } while (NextDelays(x, rows_, -diameter, diameter));
  return CheckChildren(node);
}

// Row order sorts the second column, and changing places with the first turns it round.
absl::Status DelayChecker::CheckRoot(const DelayNode& node) {
  std::set<Delays> children;
  for (const int place : node.children) children.insert(node.candidates[place]);
  Delays x{};
  do {
    if (!std::is_sorted(x.begin(), x.begin() + rows_)) continue;
    Delays turned{};
    for (int i = 0; i < rows_; ++i) {
      turned[i] = static_cast<int16_t>(x[rows_ - 1] - x[rows_ - 1 - i]);
    }
    chosen_ = {{}, x};
    if (!children.contains(x) && !children.contains(turned) && !LastFails()) {
      return LeavesOut(x, rows_);
    }
  } while (NextDelays(x, rows_, 0, 2 * memory_));
  return absl::OkStatus();
}

absl::Status DelayChecker::CheckCandidates(std::span<const Delays> open, const DelayNode& node) {
  auto kept = node.candidates.begin();
  for (const Delays& x : open) {
    if (kept != node.candidates.end() && *kept == x) {
      ++kept;
      continue;
    }
    chosen_.push_back(x);
    const bool fails = LastFails();
    chosen_.pop_back();
    if (!fails) return LeavesOut(x, rows_);
  }
  return absl::OkStatus();
}

absl::Status DelayChecker::CheckChildren(const DelayNode& node) const {
  const std::vector<Delays>& candidates = node.candidates;
  const size_t lacking = columns_ - chosen_.size();
  // No two columns have the same difference between two rows. From `end` on, too few are left.
  auto end = std::ssize(candidates);
  for (int l = 1; l < rows_; ++l) {
    for (int i = 0; i < l; ++i) {
      std::vector<int> values;
      auto place = std::ssize(candidates);
      while (place > 0 && values.size() < lacking) {
        const Delays& x = candidates[--place];
        if (std::ranges::count(values, x[l] - x[i]) == 0) values.push_back(x[l] - x[i]);
      }
      end = std::min(end, values.size() < lacking ? 0 : place + 1);
    }
  }
  for (int place = 0; place < end; ++place) {
    if (std::ranges::binary_search(node.children, place)) continue;
    // The reflection that exchanges the first two columns gives a solution that starts earlier.
    if (chosen_.size() == 2 && place > 0 &&
        candidates[place - 1] == Minus(chosen_[1], candidates[place])) {
      continue;
    }
    return LeavesOut(candidates[place], rows_);
  }
  return absl::OkStatus();
}

bool DelayChecker::LastFails() const {
  const int diameter = Apart(chosen_[1], {});
  const auto is_too_far = [&](const Delays& x) { return Apart(x, chosen_.back()) > diameter; };
  if (std::ranges::any_of(chosen_, is_too_far)) return true;
  if (has_taps_) {
    std::array<int, kMaxBlockEdges> taps{};
    std::ranges::transform(chosen_, taps.begin(), [](const Delays& x) { return x[1]; });
    return diameter > memory_ || !AreDoublyOrthogonal(std::span(taps).first(chosen_.size()),
                                                      problem_.coupling == Coupling::kSimplified);
  }
  const Delays& last = chosen_.back();
  for (int passes = 1; 2 * (passes + 1) < problem_.girth; ++passes) {
    for (int start = 0; start < rows_; ++start) {
      for (int row = 0; row < start; ++row) {
        if (ClosesCycle(start, row, chosen_.size() - 1, last[start] - last[row], passes)) {
          return true;
        }
      }
    }
  }
  ExponentMatrix matrix;
  if (!FitsMemory(matrix)) return true;
  return has_sets_ && FindViolation(problem_, TannerGraph(Embedded(problem_, matrix)));
}

// Whether so many more passes through columns can lead from `row` back to `start`, with a sum of 0.
bool DelayChecker::ClosesCycle(int start, int row, size_t column, int sum, int passes) const {
  for (size_t next = 0; next < chosen_.size(); ++next) {
    if (next == column) continue;
    const Delays& x = chosen_[next];
    if (passes == 1) {
      if (row != start && next + 1 < chosen_.size() && sum + x[row] - x[start] == 0) return true;
      continue;
    }
    for (int onward = 0; onward < rows_; ++onward) {
      if (onward != row && ClosesCycle(start, onward, next, sum + x[row] - x[onward], passes - 1)) {
        return true;
      }
    }
  }
  return false;
}

// Raises the offsets of rows only as far as any solution must. They settle within so many rounds,
// or never (Bellman and Ford).
bool DelayChecker::FitsMemory(ExponentMatrix& matrix) const {
  std::array<int, kMaxRows> offsets{};
  matrix = ExponentMatrix::Filled(memory_, rows_, static_cast<int>(chosen_.size()), 0);
  for (int round = 0; round <= rows_; ++round) {
    const auto before = offsets;
    for (int j = 0; j < matrix.columns; ++j) {
      const Delays& x = chosen_[j];
      int top = INT_MIN;
      for (int i = 0; i < rows_; ++i) top = std::max(top, x[i] + offsets[i]);
      for (int i = 0; i < rows_; ++i) {
        offsets[i] = std::max(offsets[i], top - memory_ - x[i]);
        matrix.at(i, j) = top - x[i] - offsets[i];
      }
    }
    if (offsets == before) return true;
  }
  return false;
}

}  // namespace qclift
