// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "common/analysis/bit_walk.cc"

#include "common/analysis/bit_walk.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include "common/support/bits.h"
#include "common/support/limits.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace qclift::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// A variable's score is the number of the set's odd checks that it is on. Scores from kLevels on
// are not told apart. kWords is the length of a set of variables, or 0 if that is not fixed.
template <int kWords, int kLevels>
class BitWalk {
 public:
  BitWalk(const TannerGraph& graph, int girth, const std::vector<int>& most_odd,
          LetsVisitor& visitor, bool with_leaves)
      : graph_(graph),
        visitor_(visitor),
        words_(WordsFor(graph.variables())),
        most_(static_cast<int>(most_odd.size()) - 1),
        least_even_(with_leaves ? 0 : 2),
        on_check_(graph.checks() * words()),
        owner_(graph.checks(), kNobody),
        frames_((most_ + 1) * (kLevels + 1) * words()),
        ports_((most_ + 1) * graph.MaxDegree()) {
    int least_degree = graph.MaxDegree();
    for (int v = 0; v < graph.variables(); ++v) {
      if (graph.Degree(v) < least_even_) continue;
      least_degree = std::min(least_degree, graph.Degree(v));
      SetBit(Free(0), v);
      for (const int check : graph.ChecksOf(v)) SetBit(OnCheck(check), v);
    }
    beyond_levels_ = std::max(0, graph.MaxDegree() - kLevels);
    most_odd_.fill(-1);
    for (int r = 0; r <= most_; ++r) {
      const int most_edges = girth > 2 * r ? r - 1 : (girth >= 8 ? r * r / 4 : r * (r - 1) / 2);
      counting_[r] = static_cast<int16_t>(r);
      loose_ends_[r] = static_cast<int16_t>((r * least_degree) - (2 * most_edges));
      // With one degree d, b and a * d are both even or both odd.
      const bool wrong_parity =
          least_degree == graph.MaxDegree() && (most_odd[r] + (r * least_degree)) % 2 != 0;
      most_odd_[r] = static_cast<int16_t>(most_odd[r] - (wrong_parity ? 1 : 0));
    }
  }

  bool Run() {
    for (int root = 0; root < graph_.variables() && most_ >= std::max(1, least_even_);
         root += graph_.lift()) {
      if (HasBit(Free(0), root) && !Decide({}, root)) return false;
      for (int t = 0; t < graph_.lift(); ++t) ClearBit(Free(0), root + t);
    }
    return true;
  }

 private:
  static constexpr int kNobody = -1;
  static constexpr int kMostLanes = 8;

  using Set = std::array<uint64_t, kWords != 0 ? kWords : WordsFor(kMaxBitWalkLength)>;
  // How many variables that can join have a score of at least 2, 3 and so on.
  using Density = std::array<int, kLevels - 1>;

  struct State {
    int size = 0;
    int odd = 0;
    int frozen = 0;  // Odd checks that can no longer gain a variable.
    int next = 0;    // The first of ports_ that is neither frozen nor known to be even.
    int ports = 0;
  };

  HWY_INLINE ptrdiff_t words() const { return kWords != 0 ? kWords : words_; }
  HWY_INLINE uint64_t* OnCheck(int check) { return &on_check_[check * words()]; }
  // For the set of each size: the variables that can join, and those with a score above `level`.
  HWY_INLINE uint64_t* Free(int size) { return &frames_[size * (kLevels + 1) * words()]; }
  HWY_INLINE uint64_t* Above(int size, int level) { return Free(size) + ((level + 1) * words()); }

  // If r more variables meet t open checks, at least loose_ends_[r] - t of their edges end in new
  // odd checks. The outcome improves as t grows, and t is at most the sum of the r highest scores.
  HWY_INLINE bool CanGrow(const State& state, const Density& density) const {
    const hn::CappedTag<int16_t, kMostLanes> tag;
    const auto all = [&](int value) HWY_ATTR { return hn::Set(tag, static_cast<int16_t>(value)); };
    // Each lane tries one r.
    for (int first = 1; first <= most_ - state.size; first += static_cast<int>(hn::Lanes(tag))) {
      const auto r = hn::LoadU(tag, &counting_[first]);
      auto met = r;
      for (const int count : density) met += hn::Min(r, all(count));
      if (kLevels > 4) met += all(beyond_levels_) * hn::Min(r, all(density.back()));
      met = hn::Min(met, all(state.odd - state.frozen));
      const auto odd =
          all(state.odd) - met + hn::Max(all(0), hn::LoadU(tag, &loose_ends_[first]) - met);
      if (!hn::AllTrue(tag, odd > hn::LoadU(tag, &most_odd_[state.size + first]))) {
        return state.odd > state.frozen;
      }
    }
    return false;
  }

  // Visits the set with the variable and all that grows from it, and bars the variable.
  HWY_INLINE bool Decide(State state, int variable) {
    const int size = state.size++;
    ClearBit(Free(size), variable);
    const std::span<const int> checks = graph_.ChecksOf(variable);
    // With no 4-cycle, no other variable is on two of these checks.
    Set all;
    Set closed;
    for (int word = 0; word < words(); ++word) all[word] = closed[word] = 0;
    for (const int check : checks) {
      const uint64_t is_port = owner_[check] != kNobody ? ~uint64_t{0} : 0;
      state.odd += 1 - static_cast<int>(is_port & 2);
      for (int word = 0; word < words(); ++word) {
        all[word] |= OnCheck(check)[word];
        closed[word] |= OnCheck(check)[word] & is_port;
      }
    }
    Density density{};
    for (int word = 0; word < words(); ++word) {
      const uint64_t free = Free(size + 1)[word] = Free(size)[word] & ~closed[word];
      uint64_t lower = ~uint64_t{0};
      for (int level = 0; level < kLevels; ++level) {
        const uint64_t above = Above(size, level)[word];
        const uint64_t raised = Above(size + 1, level)[word] = (above | (lower & all[word])) & free;
        if (level > 0) density[level - 1] += std::popcount(raised);
        lower = above;
      }
    }
    const bool grows = CanGrow(state, density);
    return (!grows && state.odd > most_odd_[state.size]) || Enter(state, variable, density, grows);
  }

  HWY_NOINLINE bool Enter(State state, int variable, const Density& density, bool grows) {
    const int place = state.size - 1;
    set_[place] = variable;
    const std::span<const int> set(set_.data(), state.size);
    if (!visitor_.Enters(set)) return true;
    const int old_ports = state.ports;
    const std::span<const int> checks = graph_.ChecksOf(variable);
    even_at_[place] = 0;
    may_freeze_[place] = static_cast<int>(checks.size()) - least_even_;
    for (const int check : checks) {
      if (owner_[check] == kNobody) {
        owner_[check] = place;
        ports_[state.ports++] = check;
      } else {
        ++even_at_[place];
        ++even_at_[owner_[check]];
        owner_[check] += kMaxStructureSize;
      }
    }
    const bool found = state.odd <= most_odd_[state.size] &&
                       *std::min_element(&even_at_[0], &even_at_[state.size]) >= least_even_;
    const bool go_on =
        (!found || visitor_.Found(set, state.odd)) && (!grows || Branch(state, density));
    for (const int check : checks) {
      if (owner_[check] >= kMaxStructureSize) --even_at_[owner_[check] -= kMaxStructureSize];
    }
    for (int port = old_ports; port < state.ports; ++port) owner_[ports_[port]] = kNobody;
    return go_on;
  }

  // The highest scores go first: once they are barred, the bound usually cuts off all the rest.
  HWY_INLINE bool Branch(State state, Density density) {
    for (int level = kLevels - 1; level > 0; --level) {
      for (int word = 0; word < words() && density[level - 1] > 0; ++word) {
        for (const int bit : BitsOf(Above(state.size, level)[word] & Free(state.size)[word])) {
          if (!Decide(state, (64 * word) + bit)) return false;
          for (int lower = 0; lower < level; ++lower) --density[lower];
          if (!CanGrow(state, density)) return true;
        }
      }
    }
    return BranchOnPorts(state);
  }

  // Bars the variables on a port that plainly lead nowhere, and keeps the others. No score is above
  // 1 here, so what a variable raises to 2 lies on its new checks, and only one on each can join.
  HWY_INLINE void SortOut(const State& state, int port, Set& promising) {
    Set others;
    for (int word = 0; word < words(); ++word) {
      others[word] = Above(state.size, 0)[word] & Free(state.size)[word] & ~OnCheck(port)[word];
      promising[word] = OnCheck(port)[word] & Free(state.size)[word];
    }
    int degree = 0;
    int needed = 0;
    for (const int variable : graph_.VariablesOf(port)) {
      if (graph_.Degree(variable) != degree) {
        degree = graph_.Degree(variable);
        const State grown{state.size + 1, state.odd + degree - 2, state.frozen};
        needed = 0;
        while (needed < degree && grown.odd > most_odd_[grown.size] && !CanGrow(grown, {needed})) {
          ++needed;
        }
      }
      if (needed == 0) continue;
      int raising = 0;
      for (const int check : graph_.ChecksOf(variable)) {
        uint64_t any = 0;
        for (int word = 0; word < words(); ++word) any |= OnCheck(check)[word] & others[word];
        raising += any != 0 ? 1 : 0;
      }
      const uint64_t kept = raising < needed ? ~BitInWord(variable) : ~uint64_t{0};
      promising[variable >> 6] &= kept;
      Free(state.size)[variable >> 6] &= kept;
    }
  }

  HWY_NOINLINE bool BranchOnPorts(State state) {
    const auto saved = may_freeze_;
    do {
      while (owner_[ports_[state.next]] >= kMaxStructureSize) ++state.next;
      const int check = ports_[state.next];
      Set promising;
      SortOut(state, check, promising);
      for (int word = 0; word < words(); ++word) {
        for (const int bit : BitsOf(promising[word])) {
          if (!Decide(state, (64 * word) + bit)) return false;
        }
      }
      // From here on the check stays odd, which may doom its variable to be a leaf.
      ++state.next;
      ++state.frozen;
      if (--may_freeze_[owner_[check]] < 0) break;
    } while (CanGrow(state, {}));
    may_freeze_ = saved;
    return true;
  }

  const TannerGraph& graph_;
  LetsVisitor& visitor_;
  const int words_;
  const int most_;
  const int least_even_;  // The checks of degree 2 that each variable of a wanted set has.
  using BySize = std::array<int16_t, kMaxStructureSize + kMostLanes>;
  BySize most_odd_{};
  BySize loose_ends_{};
  BySize counting_{};
  int beyond_levels_ = 0;
  std::vector<uint64_t> on_check_;
  // Each check's first variable, by its place in the set; plus kMaxStructureSize if it has a
  // second.
  std::vector<int> owner_;
  std::vector<uint64_t> frames_;
  std::vector<int> ports_;  // The checks that the set meets, oldest first.
  std::array<int, kMaxStructureSize> set_{};
  std::array<int, kMaxStructureSize + 1> even_at_{};
  std::array<int, kMaxStructureSize> may_freeze_{};
};

}  // namespace

bool RunBitWalk(const TannerGraph& graph, int girth, const std::vector<int>& most_odd,
                LetsVisitor& visitor, bool with_leaves) {
  const int words = WordsFor(graph.variables());
  if (graph.MaxDegree() > 4) {
    return BitWalk<0, 6>(graph, girth, most_odd, visitor, with_leaves).Run();
  }
  if (words > 4) return BitWalk<0, 4>(graph, girth, most_odd, visitor, with_leaves).Run();
  if (graph.MaxDegree() == 4) {
    return BitWalk<4, 4>(graph, girth, most_odd, visitor, with_leaves).Run();
  }
  if (words == 4) return BitWalk<4, 3>(graph, girth, most_odd, visitor, with_leaves).Run();
  return BitWalk<3, 3>(graph, girth, most_odd, visitor, with_leaves).Run();
}

}  // namespace qclift::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qclift {

HWY_EXPORT(RunBitWalk);

bool RunBitWalk(const TannerGraph& graph, int girth, const std::vector<int>& most_odd,
                LetsVisitor& visitor, bool with_leaves) {
  return HWY_DYNAMIC_DISPATCH(RunBitWalk)(graph, girth, most_odd, visitor, with_leaves);
}

}  // namespace qclift
#endif
