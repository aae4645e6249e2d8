// Decides small problems by trying every matrix. It shares no code with qclift, and is as plain as
// it can be. tests/end_to_end/test_brute_force.py sets the whole program against it.
//
// Each line of input is a problem, and gets a 1 if it has a solution or a 0 if not:
//   size, rows, columns, girth, distance, excuse_fixed and coupled; the number of edges, and column
//   by column for each: its row, its column, its shift or -2 (free), and whether it counts as
//   fixed; the number of forbidden classes, and for each: a, b and whether it is of absorbing sets
//   (1) or of LETSs (0).

#include <algorithm>
#include <bit>
#include <cstdint>
#include <iostream>
#include <set>
#include <span>
#include <tuple>
#include <vector>

namespace {

using Bits = unsigned __int128;  // A set of variables, or of checks.

int Count(Bits bits) {
  return std::popcount(static_cast<uint64_t>(bits)) +
         std::popcount(static_cast<uint64_t>(bits >> 64));
}

struct Edge {
  int row = 0;
  int column = 0;
  int shift = 0;
};

struct Question {
  int size = 0;  // N, or the memory.
  int rows = 0;
  int columns = 0;
  int girth = 0;
  int distance = 0;
  bool excuse_fixed = false;
  bool coupled = false;
  std::vector<Edge> edges;
  std::vector<bool> column_is_fixed;
  std::set<std::tuple<int, int, bool>> forbidden;

  // A coupled code is cut off where nothing forbidden that starts at time 0 can reach.
  int lift = 0;    // The variables of a column.
  int height = 0;  // The checks of a row.
};

class Lifted {
 public:
  // Of the first so many edges.
  Lifted(const Question& question, size_t edges) : question_(question) {
    const int n = question.lift;
    const int begun = edges == 0 ? 0 : question.edges[edges - 1].column + 1;
    checks_.resize(static_cast<size_t>(edges == question.edges.size() ? question.columns : begun) *
                   n);
    for (const auto [row, column, shift] : std::span(question.edges).first(edges)) {
      for (int t = 0; t < n; ++t) {
        const int time = question.coupled ? t + shift : (t + n - (shift % n)) % n;
        const Bits check = Bits{1} << ((row * question.height) + time);
        is_lift_ = is_lift_ && (checks_[(column * n) + t] & check) == 0;
        checks_[(column * n) + t] |= check;
      }
    }
  }

  // No block has one shift twice.
  bool is_lift() const { return is_lift_; }

  bool HasShortCycle() const {
    for (size_t v = 0; v < checks_.size(); v += question_.lift) {
      if (ClosesCycle(v, v, Bits{1} << v, 0)) return true;
    }
    return false;
  }

  bool HasForbiddenSet() const {
    for (size_t v = 0; v < checks_.size() && !question_.forbidden.empty(); v += question_.lift) {
      if (Grows(Bits{1} << v, 0)) return true;
    }
    return false;
  }

  // Goes through all the words of a QC code. A coupled one has too many.
  bool HasLightWord() const {
    if (question_.coupled) {
      for (size_t v = 0; v < checks_.size(); v += question_.lift) {
        if (Finishes(Bits{1} << v, checks_[v])) return true;
      }
      return false;
    }
    std::vector<std::pair<Bits, Bits>> pivots;  // A syndrome, and variables that have it.
    std::vector<Bits> basis;
    for (size_t v = 0; v < checks_.size() && question_.distance > 0; ++v) {
      std::pair<Bits, Bits> sum(checks_[v], Bits{1} << v);
      for (const auto& [syndrome, word] : pivots) {
        if ((sum.first ^ syndrome) < sum.first) sum = {sum.first ^ syndrome, sum.second ^ word};
      }
      sum.first == 0 ? basis.push_back(sum.second) : pivots.push_back(sum);
    }
    Bits word = 0;
    for (uint64_t step = 1; step < uint64_t{1} << basis.size(); ++step) {
      word ^= basis[std::countr_zero(step)];
      if (Count(word) < question_.distance) return true;
    }
    return false;
  }

 private:
  // Whether more variables can make these a light word. One of them must meet the first odd check.
  bool Finishes(Bits word, Bits odd) const {
    if (Count(word) >= question_.distance) return false;
    for (size_t v = 0; v < checks_.size(); ++v) {
      if ((word >> v & 1) == 0 && (checks_[v] & odd & -odd) != 0 &&
          Finishes(word | Bits{1} << v, odd ^ checks_[v])) {
        return true;
      }
    }
    return odd == 0;
  }

  bool ClosesCycle(size_t first, size_t last, Bits variables, Bits used) const {
    const Bits exits = checks_[last] & ~used;
    if (last != first && (exits & checks_[first]) != 0) return true;
    if (2 * (Count(variables) + 1) >= question_.girth) return false;
    for (size_t v = 0; v < checks_.size(); ++v) {
      const Bits shared = (variables >> v & 1) == 0 ? exits & checks_[v] : 0;
      if (shared != 0 &&
          ClosesCycle(first, v, variables | Bits{1} << v, used | (shared & -shared))) {
        return true;
      }
    }
    return false;
  }

  // Through every connected, elementary set that holds `set` and none of `barred`.
  bool Grows(Bits set, Bits barred) const {
    Bits odd = 0;
    Bits even = 0;
    for (size_t v = 0; v < checks_.size(); ++v) {
      if ((set >> v & 1) == 0) continue;
      if ((checks_[v] & even) != 0) return false;
      even |= odd & checks_[v];
      odd ^= checks_[v];
    }
    if (IsForbidden(set, odd, even)) return true;
    if (Count(set) >= std::get<0>(*question_.forbidden.rbegin())) return false;
    for (size_t v = 0; v < checks_.size(); ++v) {
      const Bits bit = Bits{1} << v;
      if (((set | barred) & bit) != 0 || (checks_[v] & odd) == 0) continue;
      if (Grows(set | bit, barred)) return true;
      barred |= bit;
    }
    return false;
  }

  bool IsForbidden(Bits set, Bits odd, Bits even) const {
    bool leafless = true;
    bool absorbing = true;
    bool excused = question_.excuse_fixed;
    for (size_t v = 0; v < checks_.size(); ++v) {
      if ((set >> v & 1) == 0) continue;
      leafless = leafless && Count(checks_[v] & even) >= 2;
      absorbing = absorbing && Count(checks_[v] & even) > Count(checks_[v] & odd);
      excused = excused && question_.column_is_fixed[v / question_.lift];
    }
    const auto listed = [&](bool kind) {
      return question_.forbidden.contains({Count(set), Count(odd), kind});
    };
    return !excused && ((leafless && listed(false)) || (absorbing && listed(true)));
  }

  const Question& question_;
  bool is_lift_ = true;
  std::vector<Bits> checks_;  // Of each variable.
};

// Whatever some whole columns hold, every matrix with those columns holds too.
bool Solve(Question& question, size_t set) {
  std::vector<Edge>& edges = question.edges;
  const Lifted lifted(question, set);
  if (!lifted.is_lift() || lifted.HasShortCycle()) return false;
  const bool is_whole =
      set == 0 || set == edges.size() || edges[set].column != edges[set - 1].column;
  if (is_whole && (lifted.HasLightWord() || lifted.HasForbiddenSet())) return false;
  if (set == edges.size()) return true;
  int& shift = edges[set].shift;
  if (shift != -2) return (!question.coupled || shift <= question.size) && Solve(question, set + 1);
  for (shift = 0; shift < question.size + (question.coupled ? 1 : 0); ++shift) {
    if (Solve(question, set + 1)) return true;
  }
  shift = -2;
  return false;
}

}  // namespace

int main() {
  for (Question q; std::cin >> q.size >> q.rows >> q.columns >> q.girth >> q.distance >>
                   q.excuse_fixed >> q.coupled;
       q = {}) {
    q.column_is_fixed.assign(q.columns, true);
    int count = 0;
    for (std::cin >> count; count > 0; --count) {
      Edge& edge = q.edges.emplace_back();
      bool fixed = false;
      std::cin >> edge.row >> edge.column >> edge.shift >> fixed;
      if (!fixed) q.column_is_fixed[edge.column] = false;
    }
    int largest = std::max((q.girth / 2) - 1, q.distance - 1);
    for (std::cin >> count; count > 0; --count) {
      std::tuple<int, int, bool> one;
      std::cin >> std::get<0>(one) >> std::get<1>(one) >> std::get<2>(one);
      q.forbidden.insert(one);
      largest = std::max(largest, std::get<0>(one));
    }
    q.lift = q.coupled ? ((largest - 1) * q.size) + 1 : q.size;
    q.height = q.lift + (q.coupled ? q.size : 0);
    if (std::max(q.rows * q.height, q.columns * q.lift) > 128) return 2;
    std::cout << Solve(q, 0) << '\n' << std::flush;
  }
}
