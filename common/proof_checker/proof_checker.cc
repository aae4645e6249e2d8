#include "common/proof_checker/proof_checker.h"

#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <utility>

#include "common/problem/constraint.h"
#include "common/support/bits.h"
#include "common/support/modular.h"

namespace qclift {
namespace {

using Set = std::vector<uint64_t>;

constexpr size_t kMostPaired = 4096;
constexpr int kNever = INT_MAX;

int SizeOf(const Set& set) {
  int size = 0;
  for (const uint64_t word : set) size += std::popcount(word);
  return size;
}

template <class Visit>
void ForEach(const Set& set, Visit visit) {
  ForEachIn(set.data(), static_cast<int>(set.size()), visit);
}

Set Both(Set set, const Set& other) {
  for (size_t word = 0; word < set.size(); ++word) set[word] &= other[word];
  return set;
}

// Whether `need` members of the set all fit each other.
bool HasClique(const std::vector<Set>& fits, Set set, int need) {
  if (fits.empty() || need <= 1 || SizeOf(set) < need) return SizeOf(set) >= need;
  // A clique has a member outside any need - 1 sets in which no two fit.
  Set outside = set;
  for (int colour = 1; colour < need; ++colour) {
    Set blocked(set.size());
    ForEach(Set(outside), [&](int y) {
      if (HasBit(blocked.data(), y)) return;
      ClearBit(outside.data(), y);
      for (size_t word = 0; word < set.size(); ++word) blocked[word] |= fits[y][word];
    });
  }
  bool found = false;
  ForEach(outside, [&](int y) {
    ClearBit(set.data(), y);
    found = found || HasClique(fits, Both(set, fits[y]), need - 1);
  });
  return found;
}

// Closed walks in the base that never turn straight back, and start in the last column.
struct WalkSearch {
  const std::vector<Point>& columns;
  int rows;
  int lift;
  int first_row = 0;

  // `wanted` has a bit for each column that the walk has yet to visit.
  bool Closes(int column, int row, int sum, int room, uint64_t wanted) const {
    wanted &= ~BitInWord(column);
    if (std::popcount(wanted) > room) return false;
    const Point& x = columns[column];
    if (wanted == 0 && row != first_row && column + 1 != std::ssize(columns) &&
        (sum + x[row] - x[first_row]) % lift == 0) {
      return true;
    }
    for (int exit = 0; exit < rows && room > 0; ++exit) {
      const uint64_t onward =
          std::popcount(wanted) == room ? wanted : ~uint64_t{0} >> (64 - columns.size());
      for (const int next : BitsOf(exit == row ? 0 : onward & ~BitInWord(column))) {
        if (Closes(next, exit, sum + x[row] - x[exit], room - 1, wanted)) return true;
      }
    }
    return false;
  }
};

absl::Status Unsound(const char* why) { return absl::DataLossError(why); }

}  // namespace

ProofChecker::ProofChecker(const Problem& problem, int lift)
    : problem_(problem),
      lift_(lift),
      symmetry_(problem.base.rows, lift),
      nodes_(problem.base.columns) {}

// Among the walks through all the columns from `through` on.
bool ProofChecker::HasShortCycle(size_t through) const {
  const int last = static_cast<int>(chosen_.size()) - 1;
  const uint64_t wanted = (~uint64_t{0} >> (63 - last)) & (~uint64_t{0} << through);
  for (int row = 0; row < problem_.base.rows; ++row) {
    if (WalkSearch{chosen_, problem_.base.rows, lift_, row}.Closes(
            last, row, 0, (problem_.girth / 2) - 2, wanted)) {
      return true;
    }
  }
  return false;
}

// Whether y, or y and z, can join the chosen columns. What involves none from `first_new` on has
// been looked at before.
bool ProofChecker::CanJoin(const Point& y, const Point* z, size_t first_new) {
  const size_t chosen = chosen_.size();
  chosen_.push_back(y);
  if (z != nullptr) chosen_.push_back(*z);
  bool can = !HasShortCycle(first_new == 0 ? chosen : first_new);
  chosen_.resize(chosen);
  for (size_t u = first_new; u < chosen && can; ++u) {
    if (z != nullptr) can = !symmetry_.IsCovered(chosen_[u], y, *z);
    for (size_t v = 0; v < u && can && z == nullptr; ++v) {
      can = !symmetry_.IsCovered(chosen_[v], chosen_[u], y);
    }
  }
  return can;
}

// A code has a second and a third column. Each that could be one must be like a child's.
absl::Status ProofChecker::CheckFirstColumns(int depth, Node& node) {
  depth == 0 ? symmetry_.SetSeconds(node.children) : symmetry_.SetThirds(node.children);
  node.candidates.clear();
  for (int index = 0; index < symmetry_.points(); ++index) {
    const Point point = symmetry_.PointAt(index);
    if (!CanJoin(point, nullptr, 0)) continue;
    if (!(depth == 0 ? symmetry_.IsLikeASecond(point) : symmetry_.IsLikeAThird(point))) {
      return Unsound("a column is like none of the first branches");
    }
    if (depth == 1) node.candidates.push_back(point);
  }
  return absl::OkStatus();
}

void ProofChecker::Inherit(int depth, Node& node) {
  const Node& parent = nodes_[depth - 1];
  const auto found = parent.index.find(chosen_.back());
  const int own = found == parent.index.end() ? -1 : found->second;
  node.dead = depth > 2 && (parent.dead || own < 0 || !HasBit(parent.alive.data(), own));
  std::vector<int> sources;
  node.candidates.clear();
  node.index.clear();
  for (int y = 0;
       y < std::ssize(parent.candidates) && !node.dead && depth + 1 < problem_.base.columns; ++y) {
    const bool offered =
        depth == 2 || (HasBit(parent.alive.data(), y) && parent.turn[y] > parent.turn[own] &&
                       (parent.fits.empty() || HasBit(parent.fits[own].data(), y)));
    if (!offered ||
        (parent.fits.empty() && !CanJoin(parent.candidates[y], nullptr, depth == 2 ? 0 : depth))) {
      continue;
    }
    node.index[parent.candidates[y]] = static_cast<int>(sources.size());
    node.candidates.push_back(parent.candidates[y]);
    sources.push_back(y);
  }
  const auto size = static_cast<int>(sources.size());
  node.alive.assign(WordsFor(size), 0);
  node.fits.assign(sources.size() <= kMostPaired && depth + 2 < problem_.base.columns ? size : 0,
                   node.alive);
  for (int y = 0; y < size; ++y) {
    SetBit(node.alive.data(), y);
    for (int z = 0; z < y && !node.fits.empty(); ++z) {
      if (!parent.fits.empty() && !HasBit(parent.fits[sources[y]].data(), sources[z])) continue;
      if (!CanJoin(node.candidates[y], &node.candidates[z], parent.fits.empty() ? 0 : depth)) {
        continue;
      }
      SetBit(node.fits[y].data(), z);
      SetBit(node.fits[z].data(), y);
    }
  }
}

bool ProofChecker::IsInTarget(const std::vector<LiftedVariable>& set) const {
  const int rows = problem_.base.rows;
  const auto size = static_cast<int>(set.size());
  if (size == 0 || size > kMaxStructureSize) return false;
  Structure structure{.degrees = std::vector<int>(size, rows)};
  std::array<int, kMaxStructureSize> even{};
  std::array<int, kMaxStructureSize> check{};
  for (int row = 0; row < rows; ++row) {
    for (int u = 0; u < size; ++u) {
      check[u] = Mod(set[u].offset + set[u].column[0] - set[u].column[row], lift_);
      const auto* const other = std::find(check.begin(), check.begin() + u, check[u]);
      const auto v = static_cast<int>(other - check.begin());
      if (v == u) continue;
      if (set[u].column == set[v].column || std::count(other, check.cbegin() + u, check[u]) > 1) {
        return false;
      }
      structure.edges.emplace_back(v, u);
      ++even[u];
      ++even[v];
    }
  }
  uint32_t reached = 1;
  for (uint32_t before = 0; std::exchange(before, reached) != reached;) {
    for (const auto& [u, v] : structure.edges) {
      if (((reached >> u) | (reached >> v)) % 2 != 0) reached |= (1U << u) | (1U << v);
    }
  }
  return std::popcount(reached) == size &&
         *std::min_element(even.begin(), even.begin() + size) >= 2 &&
         problem_.target.Covers(structure);
}

bool ProofChecker::IsOtherWitness(const std::vector<LiftedVariable>& set) const {
  std::vector<std::vector<int>> variables;
  for (const auto& [column, offset] : set) {
    std::vector<int>& checks = variables.emplace_back();
    for (int row = 0; row < problem_.base.rows; ++row) {
      checks.push_back((row * lift_) + Mod(offset + column[0] - column[row], lift_));
    }
  }
  // Two variables of the same checks are one, since the columns are distinct points.
  std::ranges::sort(variables);
  return std::ranges::adjacent_find(variables) == variables.end() &&
         std::ranges::any_of(ConstraintsOf(problem_), [&](const Constraint* constraint) {
           return constraint->IsWitness(problem_, variables);
         });
}

// A set rules out the node, one candidate or one pair, by how many candidates it lies on.
absl::Status ProofChecker::UseSet(const std::vector<LiftedVariable>& set, Node& node) {
  std::vector<int> on;
  for (const LiftedVariable& variable : set) {
    if (std::ranges::count(chosen_, variable.column) > 0) continue;
    const auto found = node.index.find(variable.column);
    if (found == node.index.end()) return absl::OkStatus();
    if (std::ranges::count(on, found->second) == 0) on.push_back(found->second);
  }
  if (node.dead || on.size() > 2 ||
      (on.size() == 2 && (node.fits.empty() || !HasBit(node.fits[on[0]].data(), on[1])))) {
    return absl::OkStatus();
  }
  if (!IsInTarget(set) && !IsOtherWitness(set)) {
    return Unsound("a set that it pruned by is not forbidden");
  }
  node.dead = on.empty();
  if (on.size() == 1) ClearBit(node.alive.data(), on[0]);
  if (on.size() == 2) {
    ClearBit(node.fits[on[0]].data(), on[1]);
    ClearBit(node.fits[on[1]].data(), on[0]);
  }
  return absl::OkStatus();
}

// A code belongs to the first branch whose column it has.
absl::Status ProofChecker::CheckBranches(const NodeHints& hints, int need, Node& node) const {
  // A candidate that fits too few others is in no code.
  for (Set before; !node.fits.empty() && std::exchange(before, node.alive) != node.alive;) {
    ForEach(before, [&](int y) {
      if (SizeOf(Both(node.alive, node.fits[y])) < need - 1) ClearBit(node.alive.data(), y);
    });
  }
  node.turn.assign(node.candidates.size(), kNever);
  Set rest = node.alive;
  int turn = 0;
  for (const auto& [column, is_child] : hints.branches) {
    const auto found = node.index.find(column);
    if (found == node.index.end() || !HasBit(rest.data(), found->second)) continue;
    const int y = found->second;
    ClearBit(rest.data(), y);
    node.turn[y] = turn++;
    if (!is_child &&
        HasClique(node.fits, node.fits.empty() ? rest : Both(rest, node.fits[y]), need - 1)) {
      return Unsound("it left out a branch that has enough candidates");
    }
  }
  return HasClique(node.fits, rest, need)
             ? Unsound("enough candidates for a code lie outside its branches")
             : absl::OkStatus();
}

absl::Status ProofChecker::Check(int depth, int child, const NodeHints& hints) {
  chosen_.resize(depth);
  chosen_.push_back(depth == 0 ? Point{} : nodes_[depth - 1].children.at(child));
  Node& node = nodes_[depth];
  node.children.clear();
  for (const auto& [column, is_child] : hints.branches) {
    if (!symmetry_.IsPoint(column)) return Unsound("a branch is not a column");
    if (is_child) node.children.push_back(column);
  }
  symmetry_.Enter(depth, child);
  const int need = problem_.base.columns - 1 - depth;
  if (depth < 2 && need > 0) return CheckFirstColumns(depth, node);
  if (depth >= 2) Inherit(depth, node);
  if (depth < 2) node.dead = false;
  for (const std::vector<LiftedVariable>& set : hints.sets) {
    QCLIFT_RETURN_IF_ERROR(UseSet(set, node));
  }
  if (node.dead) return absl::OkStatus();
  if (need > 0) return CheckBranches(hints, need, node);
  return hints.is_solution ? absl::OkStatus()
                           : Unsound("it rejected a whole matrix and gave no reason");
}

}  // namespace qclift
