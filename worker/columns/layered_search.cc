#include "worker/columns/layered_search.h"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include "common/support/bits.h"
#include "common/support/modular.h"
#include "common/support/random.h"

namespace qclift {
namespace {

// Golomb rulers: no two pairs of marks are equally far apart.
constexpr std::array<std::array<int, kMaxRows>, kMaxRows + 1> kRulers = {
    {{}, {}, {0, 1}, {0, 1, 3}, {0, 1, 4, 6}, {0, 1, 4, 9, 11}, {0, 1, 4, 10, 12, 17}}};

// A check is numbered 2N times its row's mark on a ruler, plus its offset. The difference of two
// such numbers, their gap, tells both rows and the difference of the offsets. So one subtraction
// indexes the tables of what lies between two checks.
//
// A way leads from a check to another one through a node. It is numbered by the node's column and
// by its turn, which counts the rows that it skips. Each way has a table of where it leads.
//
// The methods that grow a set return true when the test is over: trapped, sieved out or stopped.
template <int kRows>
class TestOnRows final : public LayeredTest {
 public:
  TestOnRows(const Plan& plan, int lift, const StopFlag& stop)
      : plan_(plan),
        stop_(stop),
        lift_(lift),
        widest_(((2 * kRulers[kRows][kRows - 1]) + 1) * lift),
        members_(widest_),
        foreign_ways_(widest_),
        way_across_(2 * widest_, -1),
        line_across_(2 * widest_),
        ports_(static_cast<size_t>(kMaxStructureSize) * 2 * Plan::kMaxPorts) {
    for (int row = 0; row < kRows; ++row) {
      first_check_[row] = 2 * lift * kRulers[kRows][row];
      for (int k = 0; k < 2 * lift; ++k) {
        checks_twice_[row].push_back(first_check_[row] + (k % lift));
      }
      for (int other = 0; other < row; ++other) {
        for (int rise = 0; rise < lift; ++rise) {
          const int gap = first_check_[row] - first_check_[other] + rise;
          int* const lines = &line_across_[widest_];
          lines[gap] = lines[gap - lift] = lines[-gap] = lines[lift - gap] =
              Sieve::Line(RowPair(other, row), rise, lift);
        }
      }
    }
    Random random(0);
    for (uint64_t& weight : column_weights_) weight = random.Bits() | 1;
    offset_weights_.resize(2 * lift);
    for (int k = 0; k < lift; ++k) offset_weights_[k] = offset_weights_[k + lift] = random.Bits();
  }

  void TellSets(NodeHints* hints) override { hints_ = hints; }

  void SetLast(int index, const Column& column) override {
    entries_[index] = column;
    for (; columns_ > index; --columns_) MarkWays(columns_ - 1, false);
    for (int turn = 0; turn < kTurns; ++turn) {
      const int way = (index * kTurns) + turn;
      way_tables_[way].resize(widest_);
      for (int from = 0; from < kRows; ++from) {
        const int to = AddMod(from, turn + 1, kRows);
        std::copy_n(&checks_twice_[to][SubMod(column[from], column[to], lift_)], lift_,
                    &way_tables_[way][first_check_[from]]);
      }
      ways_[way] = way_tables_[way].data();
    }
    MarkWays(index, true);
    columns_ = index + 1;
    own_column_ = columns_ * kTurns > kWayBits ? 0 : (1U << kTurns) - 1;
    AddTwoNodePaths(index);
  }

  bool Count(const Taker& take) override {
    take_ = &take;
    counted_.clear();
    return Passes(nullptr, ~uint64_t{0});
  }

  int64_t TakeSteps() override { return std::exchange(steps_, 0); }

  bool Passes(Sieve* sieve, uint64_t roots) override {
    for (int layer = 0; layer < plan_.layers; ++layer) {
      if (!PassesLayers(1U << layer, sieve, roots)) return false;
    }
    return true;
  }

  bool PassesInOneWalk(Sieve* sieve, uint64_t roots) override {
    return PassesLayers(~0U, sieve, roots);
  }

 private:
  static constexpr int kTurns = kRows - 1;

  struct Node {
    int way;
    int entry;
    std::array<int, kTurns> others;  // Its other checks. The way leads to the first.
  };

  // A step in progress. A port is an odd check.
  struct Growth {
    const Plan::Step& step;
    const int* ports;  // The parent's.
    int goal;
    int ways;  // The new nodes are on those below this.
  };

  // A set of ways, in which a bit stands for all that are equal modulo kWayBits.
  using Ways = uint32_t;
  static constexpr int kWayBits = std::bit_floor(32U / kTurns) * kTurns;
  static Ways BitOf(unsigned way) { return 1U << (way % kWayBits); }
  static int WayBack(unsigned way) { return way + kTurns - 1 - (2 * (way % kTurns)); }

  bool PassesLayers(uint32_t layers, Sieve* sieve, uint64_t roots) {
    layers_ = layers;
    sieve_ = sieve;
    salt_ += kGoldenGamma;
    paths_ = two_node_paths_[columns_ - 1].data() + widest_;
    // A set's first cycle is grown from a node of its last column.
    for (int root = columns_ - 1; root > 0; --root) {
      if (root < 64 && (roots >> root & 1) == 0) continue;
      const Node node = NodeOn(root * kTurns, 0);
      int* end = AddPort(node, node.entry, ports_.data());
      for (const int check : node.others) end = AddPort(node, check, end);
      Place(node);
      const bool over = Grow(plan_.states[0], ports_.data(), kRows, (root + 1) * kTurns);
      Unplace(node);
      if (over) return false;
    }
    return true;
  }

  int WayAcross(int from, int to) const { return way_across_[widest_ + to - from]; }

  // Offsets differ by the rise, or by N less, so each table has two entries for one path.
  void MarkWays(int column, bool present) {
    for (int way = column * kTurns; way < (column + 1) * kTurns; ++way) {
      for (const int from : first_check_) {
        int16_t* const at = &way_across_[widest_ + ways_[way][from] - from];
        at[-lift_] = *at = static_cast<int16_t>(present ? way : -1);
      }
    }
  }

  void AddTwoNodePaths(int index) {
    std::vector<Ways>& table = two_node_paths_[index];
    if (index == 0) {
      table.assign((2 * widest_) + 1, 0);
    } else {
      table = two_node_paths_[index - 1];
    }
    const ptrdiff_t lift = lift_;
    Ways* const paths = table.data() + widest_;
    for (int second = 0; second < index * kTurns; ++second) {
      const Ways back = BitOf(WayBack(second));
      for (int first = index * kTurns; first < (index + 1) * kTurns; ++first) {
        for (const int from : first_check_) {
          const ptrdiff_t gap = ways_[second][ways_[first][from]] - from;
          paths[gap] |= BitOf(first);
          paths[gap - lift] |= BitOf(first);
          paths[-gap] |= back;
          paths[lift - gap] |= back;
        }
      }
    }
  }

  Node NodeOn(unsigned way, int entry) const {
    Node node{static_cast<int>(way), entry, {}};
    const unsigned turn = way % kTurns;
    for (unsigned next = 0; next < kTurns; ++next) {
      node.others[next] = ways_[next == 0 ? way : way - turn + ((turn + next) % kTurns)][entry];
    }
    return node;
  }

  // How often the set meets the node's checks, other than its entry.
  int Load(const Node& node) const {
    int load = 0;
    for (const int check : node.others) load += members_[check];
    return load;
  }

  static int OffsetOf(const Node& node) {
    int least = node.entry;
    for (const int check : node.others) least = std::min(least, check);
    return least;
  }

  void Place(const Node& node) {
    ++members_[node.entry];
    for (const int check : node.others) ++members_[check];
    set_[size_++] = {static_cast<int>(static_cast<unsigned>(node.way) / kTurns), OffsetOf(node)};
  }

  void Unplace(const Node& node) {
    --members_[node.entry];
    for (const int check : node.others) --members_[check];
    --size_;
  }

  // The present set and one more node are a member of the target. Returns true.
  [[gnu::noinline]] bool Tell(const Column& column, int offset) const {
    if (hints_ == nullptr) return true;
    std::vector<LiftedVariable>& set = hints_->sets.emplace_back(1, LiftedVariable{column, offset});
    for (int i = 0; i < size_; ++i) set.push_back({entries_[set_[i].column], set_[i].offset});
    return true;
  }
  bool Tell(const Node& node) const { return Tell(entries_[node.way / kTurns], OffsetOf(node)); }

  struct Orbit {
    uint64_t hash;  // The same for all cyclic shifts of the set, within one walk.
    int fixing;     // The shifts that map the set to itself.
  };

  Orbit OrbitOfSet() const {
    const std::span<const Member> set(set_.data(), size_);
    const int pivots = std::ranges::max(set, {}, &Member::column).column;
    Orbit orbit{salt_, 0};
    uint64_t first = 0;
    for (const Member& pivot : set) {
      if (pivot.column != pivots) continue;
      const uint64_t* const weights = &offset_weights_[lift_ - pivot.offset];
      uint64_t seen_from_pivot = 0;
      for (const auto [column, offset] : set) {
        seen_from_pivot += column_weights_[column] * weights[offset];
      }
      orbit.hash += Mix(seen_from_pivot);
      if (orbit.fixing == 0) first = seen_from_pivot;
      orbit.fixing += seen_from_pivot == first ? 1 : 0;
    }
    return orbit;
  }

  // Whether no cyclic shift of the set has been met in this walk, as far as the table remembers.
  [[gnu::noinline]] bool IsNew() {
    const uint64_t hash = OrbitOfSet().hash;
    return std::exchange(seen_[hash % seen_.size()], hash) != hash;
  }

  [[gnu::noinline]] bool EndsTheCount(int structure) {
    const Orbit orbit = OrbitOfSet();
    return counted_.insert(orbit.hash).second && !(*take_)(structure, lift_ / orbit.fixing);
  }

  bool Grow(const Plan::State& state, int* ports, int count, int ways) {
    steps_ += 4 + count;
    if ((layers_ >> state.layer & 1) != 0) {
      if (state.counted >= 0 && EndsTheCount(state.counted)) return true;
      if (Closes(state.closings, ports)) return true;
    }
    for (const Plan::Step& step : state.steps) {
      if ((step.layers & layers_) == 0) continue;
      const Growth growth{step, ports, ports[step.joined.ports[1]], ways};
      const int start = ports[step.joined.ports[0]];
      if (step.expansion.is_leaf() ? AddLeaf(growth, start, ports + count)
                                   : AddPath(growth, start, step.expansion.nodes, ports + count)) {
        return true;
      }
    }
    return stop_.raised();
  }

  [[gnu::noinline]] bool AddLeaf(const Growth& growth, int start, int* end) {
    for (int way = 0; way < growth.ways; way += kTurns) {
      const Node node = NodeOn(way, start);
      if (Load(node) != 0) continue;
      if (Enter(growth, node, AddFreeChecks(node, AddPort(node, node.others[0], end)))) return true;
    }
    return false;
  }

  // Adds `left` nodes from `start` to the goal. Their free checks go to `end`. Most calls find
  // nothing in the tables, so only that look is inline.
  [[gnu::always_inline]] bool AddPath(const Growth& growth, int start, int left, int* end) {
    if (left == 2) {
      const Ways firsts = paths_[growth.goal - start] & foreign_ways_[start];
      return firsts != 0 && AddTwoNodes(growth, start, firsts, end);
    }
    if (left > 2) return AddLongPath(growth, start, left, end);
    const int way = WayAcross(start, growth.goal);
    return IsBelow(way, growth.ways) && AddOneNode(growth, NodeOn(way, start), end);
  }

  static bool IsBelow(unsigned way, unsigned ways) { return way < ways; }

  Ways ForeignTo(const Node& node) const {
    const auto way = static_cast<unsigned>(node.way);
    return ~(own_column_ << ((way - (way % kTurns)) % kWayBits));
  }

  int* AddPort(const Node& node, int check, int* end) {
    foreign_ways_[check] = ForeignTo(node);
    *end = check;
    return end + 1;
  }

  int* AddFreeChecks(const Node& node, int* end) {
    for (int other = 1; other < kTurns; ++other) end = AddPort(node, node.others[other], end);
    return end;
  }

  [[gnu::noinline]] bool AddLongPath(const Growth& growth, int start, int left, int* end) {
    steps_ += growth.ways;
    const Ways within = growth.ways < kWayBits ? (1U << growth.ways) - 1 : ~0U;
    for (int way = 0; way < growth.ways; ++way) {
      const Node node = NodeOn(way, start);
      const int onward = node.others[0];
      const Ways firsts = left == 3 ? paths_[growth.goal - onward] & ForeignTo(node) & within : 1;
      if (firsts == 0 || Load(node) != 0) continue;
      Place(node);
      int* const next = AddFreeChecks(node, end);
      const bool over = left == 3 ? AddTwoNodes(growth, onward, firsts, next)
                                  : AddLongPath(growth, onward, left - 1, next);
      Unplace(node);
      if (over) return true;
    }
    return false;
  }

  // Two nodes that share a check share no other, so each is held only against the set.
  [[gnu::noinline]] bool AddTwoNodes(const Growth& growth, int start, Ways firsts, int* end) {
    for (const int bit : BitsOf(firsts)) {
      for (int way = bit; way < growth.ways; way += kWayBits) {
        ++steps_;
        const Node first = NodeOn(way, start);
        const int way_back = WayAcross(growth.goal, first.others[0]);
        if (!IsBelow(way_back, growth.ways)) continue;
        const Node last = NodeOn(way_back, growth.goal);
        if (Load(first) + Load(last) != 0) continue;
        Place(first);
        const bool over = Enter(growth, last, AddFreeChecks(last, AddFreeChecks(first, end)));
        Unplace(first);
        if (over) return true;
      }
    }
    return false;
  }

  [[gnu::noinline]] bool AddOneNode(const Growth& growth, const Node& node, int* end) {
    const PortSet& joined = growth.step.joined;
    if (Load(node) != joined.count - 1 || !IsOnAll(node, joined, growth.ports)) return false;
    for (const int check : node.others) {
      if (members_[check] == 0) end = AddPort(node, check, end);
    }
    return Enter(growth, node, end);
  }

  // The first two ports are taken as given.
  static bool IsOnAll(const Node& node, const PortSet& joined, const int* ports) {
    for (int i = 2; i < joined.count; ++i) {
      if (std::ranges::count(node.others, ports[joined.ports[i]]) == 0) return false;
    }
    return true;
  }

  // Adds the last node of a step, and goes on from the child state.
  [[gnu::always_inline]] bool Enter(const Growth& growth, const Node& node, int* end) {
    const Plan::State& child = plan_.states[growth.step.child];
    if (child.target) return Tell(node);
    Place(node);
    bool over = false;
    // A set that grows no further costs less to close again than to recognise.
    if (!child.repeats || child.steps.empty() || IsNew()) {
      int* next = end;
      for (const int source : growth.step.source) *next++ = growth.ports[source];
      over = Grow(child, end, static_cast<int>(next - end), columns_ * kTurns);
    }
    Unplace(node);
    return over;
  }

  // Whether a node that is on the closing's first two ports makes a member of the target.
  bool Completes(const Node& node, const Plan::Closing& closing, const int* ports) const {
    int members = 0;
    for (const int check : node.others) members |= members_[check];
    return (closing.tolerant ? members == 1 : Load(node) == closing.joined.count - 1) &&
           IsOnAll(node, closing.joined, ports);
  }

  bool Closes(std::span<const Plan::Closing> closings, const int* ports) {
    for (const Plan::Closing& closing : closings) {
      const int first = ports[closing.joined.ports[0]];
      const int way = WayAcross(first, ports[closing.joined.ports[1]]);
      if (way < 0) continue;
      const Node node = NodeOn(way, first);
      if (Completes(node, closing, ports)) return Tell(node);
    }
    return sieve_ != nullptr && Sift(closings, ports);
  }

  // Most closings meet no candidate, so those that do are first gathered without a branch.
  [[gnu::noinline]] bool Sift(std::span<const Plan::Closing> closings, const int* ports) {
    Sieve& sieve = *sieve_;
    const ptrdiff_t words = sieve.words;
    const int* const lines = &line_across_[widest_];
    if (std::ssize(meetings_) <= std::ssize(closings) * words) {
      meetings_.resize((closings.size() * words) + 1);
    }
    Meeting* end = meetings_.data();
    for (const Plan::Closing& closing : closings) {
      const int* const from_first = lines - ports[closing.joined.ports[0]];
      const uint64_t* const on_second =
          sieve.holders + (from_first[ports[closing.joined.ports[1]]] * words);
      const uint64_t* const on_last =
          sieve.holders +
          (from_first[ports[closing.joined.ports[closing.joined.count - 1]]] * words);
      int word = 0;
      do {
        const uint64_t met = sieve.alive[word] & on_second[word] & on_last[word];
        *end = {met, &closing, word};
        end += met != 0 ? 1 : 0;
      } while (++word < words);
    }
    for (const auto& [met, closing, word] : std::span(meetings_.data(), end)) {
      for (const int bit : BitsOf(met & sieve.alive[word])) {
        const Column& column = sieve.columns[sieve.ids[(word * 64) + bit]];
        const Node node = CandidateOn(column, ports[closing->joined.ports[0]]);
        const int struck = Completes(node, *closing, ports) ? 1 : 0;
        sieve.alive[word] ^= static_cast<uint64_t>(struck) << bit;
        sieve.spare -= struck;
        if (hints_ != nullptr && struck != 0) Tell(column, OffsetOf(node));
      }
    }
    return sieve.spare < 0;
  }

  Node CandidateOn(const Column& column, int entry) const {
    int row = 0;
    for (int later = 1; later < kRows; ++later) row += entry >= first_check_[later] ? 1 : 0;
    const int variable = AddMod(entry - first_check_[row], column[row], lift_);
    Node node{0, entry, {}};
    for (int other = 0; other < kTurns; ++other) {
      const int to = other + (other >= row ? 1 : 0);
      node.others[other] = first_check_[to] + SubMod(variable, column[to], lift_);
    }
    return node;
  }

  const Plan& plan_;
  const StopFlag& stop_;
  const int lift_;
  const int widest_;  // More than any gap.
  std::array<int, kRows> first_check_{};
  std::array<std::vector<int>, kRows> checks_twice_;  // Those of a row, and again.

  NodeHints* hints_ = nullptr;
  int columns_ = 0;
  Ways own_column_ = 0;  // The ways of column 0, unless their bits stand for others too.
  std::array<Column, kMaxColumns> entries_{};
  std::array<std::vector<int>, kMaxColumns * kTurns> way_tables_;
  std::array<const int*, kMaxColumns * kTurns> ways_{};  // Their data.
  std::vector<int16_t> members_;     // For each check, how many nodes of the set it meets.
  std::vector<Ways> foreign_ways_;   // For each port, those of other columns than its own node's.
  std::vector<int16_t> way_across_;  // From one check to another, or -1.
  std::vector<int> line_across_;     // Of the candidates that would have such a way.
  // By the last column in use: the first ways of the paths of two nodes between two checks.
  std::array<std::vector<Ways>, kMaxColumns> two_node_paths_;
  const Ways* paths_ = nullptr;  // The present one of those, at gap 0.

  struct Member {
    int column;
    int offset;  // Of its check in the first row.
  };
  std::array<Member, kMaxStructureSize> set_{};
  int size_ = 0;
  std::vector<int> ports_;  // Those of each set on the way to the present one.
  uint32_t layers_ = 0;     // Those of the present walk.
  Sieve* sieve_ = nullptr;
  struct Meeting {
    uint64_t candidates;
    const Plan::Closing* closing;
    int word;
  };
  std::vector<Meeting> meetings_;
  const Taker* take_ = nullptr;
  absl::flat_hash_set<uint64_t> counted_;
  int64_t steps_ = 0;

  // For hashes of sets.
  std::array<uint64_t, kMaxColumns> column_weights_{};
  std::vector<uint64_t> offset_weights_;
  uint64_t salt_ = 0;
  std::array<uint64_t, 2048> seen_{};
};

}  // namespace

std::unique_ptr<LayeredTest> LayeredTest::Make(const Plan& plan, int lift, const StopFlag& stop) {
  static_assert(kMinRows == 2 && kMaxRows == 6);
  switch (plan.degree) {
    case 2: return std::make_unique<TestOnRows<2>>(plan, lift, stop);
    case 3: return std::make_unique<TestOnRows<3>>(plan, lift, stop);
    case 4: return std::make_unique<TestOnRows<4>>(plan, lift, stop);
    case 5: return std::make_unique<TestOnRows<5>>(plan, lift, stop);
    default: return std::make_unique<TestOnRows<6>>(plan, lift, stop);
  }
}

}  // namespace qclift
