#include "worker/prover/column_tree.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "worker/columns/cycle_equations.h"
#include "worker/columns/layered_search.h"
#include "worker/constraints/witness_finder.h"
#include "worker/prover/ban_filter.h"
#include "worker/prover/candidate_graph.h"
#include "worker/prover/difference_sieve.h"
#include "worker/prover/triple_order.h"

namespace qclift {
namespace {

class ColumnTree final : public SearchTree {
 public:
  ColumnTree(const Problem& problem, ColumnPlans plans, int lift, const StopFlag& stop,
             NodeHints* hints)
      : problem_(problem),
        rows_(problem.base.rows),
        columns_(problem.base.columns),
        lift_(lift),
        stop_(stop),
        space_(ColumnSpace::Of(rows_, lift)),
        order_(*space_),
        equations_(rows_, problem.girth, lift),
        filter_(equations_, *space_),
        by_pairs_(problem.girth >= 10),
        plans_(std::move(plans)),
        others_(MakeWitnessFinder(problem_, stop)),
        hints_(hints),
        levels_(columns_) {
    if (DifferenceSieve::Suits(rows_, problem.girth, lift)) differences_.emplace(lift);
    if (plans_.whole->layers == 0) return;
    test_ = LayeredTest::Make(*plans_.quick, lift, stop);
    test_->TellSets(hints);
    if (plans_.quick->signature == plans_.whole->signature) return;
    whole_test_ = LayeredTest::Make(*plans_.whole, lift, stop);
    whole_test_->TellSets(hints);
  }

  Node Enter(int depth, int child) override {
    if (hints_ != nullptr) *hints_ = {};
    const int point = depth == 0 ? 0 : PointOf(levels_[depth - 1], child);
    chosen_[depth] = (*space_)[point];
    if (test_) test_->SetLast(depth, chosen_[depth]);
    Node node{.label = static_cast<uint64_t>(point)};
    if (Need(depth) == 0) {
      node.solution = HoldsNoSet(depth) && PassesOthers(depth);
    } else if (depth > 0 && levels_[depth - 1].is_graph) {
      node.children = ExpandFromGraph(depth, child);
    } else if (depth >= 2) {
      node.children = ExpandFromList(depth, point);
    } else {
      node.children = depth == 0 ? ListPairs() : ListTriples(point);
    }
    if (hints_ != nullptr) TellBranches(levels_[depth], node);
    return node;
  }

  ExponentMatrix Matrix() const override { return MatrixOf(Chosen(columns_ - 1), rows_, lift_); }

 private:
  struct Level {
    bool is_graph = false;
    CandidateGraph graph;
    Holders holders;  // Of the graph.
    // Otherwise: the candidates in increasing order. A child takes one, and keeps only later ones.
    std::vector<int> points;
    std::vector<int> children;
  };

  int Need(int depth) const { return columns_ - 1 - depth; }
  std::span<const Column> Chosen(int depth) const { return std::span(chosen_).first(depth + 1); }

  int PointOf(const Level& level, int child) const {
    if (!level.is_graph) return level.children[child];
    return pool_points_[level.graph.ids[level.graph.branch_vertices[child]]];
  }

  // The whole test of the chosen columns. The quick one finds most sets sooner.
  bool HoldsNoSet(int depth) {
    if (!test_) return true;
    if (!test_->PassesInOneWalk(nullptr)) return false;
    for (int j = 0; whole_test_ && j <= depth; ++j) whole_test_->SetLast(j, chosen_[j]);
    return !whole_test_ || whole_test_->PassesInOneWalk(nullptr);
  }

  // The columns before the one at `depth` have passed, unless they are the first two.
  bool PassesOthers(int depth) {
    if (!others_) return true;
    int64_t steps = 0;
    const Witness witness = others_->Find(MatrixOf(Chosen(depth), rows_, lift_),
                                          depth <= 2 ? WitnessFinder::kAllColumns : depth, steps);
    if (hints_ != nullptr && !witness.empty()) {
      std::vector<LiftedVariable>& set = hints_->sets.emplace_back();
      for (const int variable : witness) {
        set.push_back({chosen_[variable / lift_], variable % lift_});
      }
    }
    return witness.empty();
  }

  void TellBranches(const Level& level, const Node& node) {
    hints_->is_solution = node.solution;
    const CandidateGraph& graph = level.graph;
    for (int next = 0, child = 0; next < (level.is_graph ? graph.weighed : node.children); ++next) {
      const int vertex = level.is_graph ? graph.weighed_vertices[next] : 0;
      const bool is_child =
          !level.is_graph || (child < node.children && graph.branch_vertices[child] == vertex);
      hints_->branches.push_back(
          {is_child ? (*space_)[PointOf(level, child++)] : pool_columns_[graph.ids[vertex]],
           is_child});
    }
  }

  int ListPairs() {
    seconds_.resize(space_->size());
    std::iota(seconds_.begin(), seconds_.end(), 0);
    KeepGirth(0, seconds_, seconds_);
    std::vector<int>& children = levels_[0].children;
    children.clear();
    for (int i = 0; i < space_->orbits(); ++i) {
      const int point = space_->Representative(i);
      if (std::ranges::binary_search(seconds_, point)) children.push_back(point);
    }
    return static_cast<int>(children.size());
  }

  int ListTriples(int second) {
    Level& level = levels_[1];
    KeepGirth(1, seconds_, level.points);
    order_.SetOrbit(space_->OrbitOf(second), level.points);
    order_.DropCovered(Chosen(1), level.points);
    level.children = level.points;
    std::erase_if(level.children, [&](int point) { return !order_.StartsBranch(point); });
    return static_cast<int>(level.children.size());
  }

  int ExpandFromList(int depth, int point) {
    if (depth == 2) order_.SetThird(point);
    const std::vector<int>& inherited = levels_[depth - 1].points;
    Level& level = levels_[depth];
    level.is_graph = false;
    KeepGirth(depth, {std::ranges::upper_bound(inherited, point), inherited.end()}, level.points);
    if (depth == 2) {
      std::erase_if(level.points, [&](int later) { return order_.IsEarlierThird(later); });
    }
    order_.DropCovered(Chosen(depth), level.points);

    const int need = Need(depth);
    const auto count = static_cast<int>(level.points.size());
    if (count < need || !PassesOthers(depth)) return 0;
    if (need > 1 && count <= CandidateGraph::kMaxSize) return StartGraph(depth);
    if (test_ && !test_->Passes(nullptr)) return 0;
    level.children.assign(level.points.begin(), level.points.end() - (need - 1));
    return count - (need - 1);
  }

  // Of points in increasing order, those that close no short cycle through the column at `depth`.
  void KeepGirth(int depth, std::span<const int> points, std::vector<int>& kept) {
    bans_.clear();
    equations_.AddBans(Chosen(depth), 1, bans_);
    filter_.KeepPoints(bans_, points, kept);
  }

  // The graphs at this depth and below number their candidates by their place in `points`.
  void FillPool(const std::vector<int>& points) {
    pool_points_ = points;
    pool_columns_.clear();
    pool_values_.clear();
    for (const int point : points) {
      pool_columns_.push_back((*space_)[point]);
      for (int form = 0; form < equations_.forms(); ++form) {
        const int value = equations_.Value(form, pool_columns_.back());
        pool_values_.push_back(static_cast<uint16_t>(value));
        pool_values_.push_back(static_cast<uint16_t>(SubMod(0, value, lift_)));
      }
    }
  }

  int StartGraph(int depth) {
    Level& level = levels_[depth];
    FillPool(level.points);
    if (differences_ && Need(depth) > 2) differences_->SetPool(Chosen(depth), pool_columns_);
    if (test_) {
      unsieved_.MakeComplete(static_cast<int>(level.points.size()));
      FillHolders(unsieved_, level.holders);
      Sieve sieve =
          SieveOn(unsieved_, level.holders, unsieved_.alive.data(), unsieved_.size - Need(depth));
      if (!test_->Passes(&sieve)) return 0;
      Restrict(unsieved_, unsieved_.alive.data(), level.graph);
    } else {
      level.graph.MakeComplete(static_cast<int>(level.points.size()));
    }
    bans_.clear();
    level.is_graph = true;
    for (int last = -1; last <= depth; ++last) equations_.AddBans(Chosen(last), 2, bans_);
    if (test_ || !by_pairs_) FillHolders(level.graph, level.holders);
    if (by_pairs_) {
      filter_.CutEdges(bans_, pool_values_.data(), level.graph);
    } else {
      CutBannedEdges(level.graph, level.holders, bans_);
    }
    // Tests leave few edges to look at, so they come first.
    const bool enough =
        Peel(level.graph, Need(depth)) && TestCandidates(depth) && CutCovered(depth);
    return enough ? Branch(depth) : 0;
  }

  int ExpandFromGraph(int depth, int child) {
    const CandidateGraph& parent = levels_[depth - 1].graph;
    Level& level = levels_[depth];
    level.is_graph = Need(depth) > 1 && InheritGraph(depth, parent.Offer(child));
    if (level.is_graph) {
      // The test needs the holders. Without one, only children do, and often there are none.
      if (test_) FillHolders(level.graph, level.holders);
      // This far down, symmetry would remove too few edges to pay for a look at each.
      const int branches = TestCandidates(depth) ? Branch(depth) : 0;
      if (!test_ && !by_pairs_ && branches > 0) FillHolders(level.graph, level.holders);
      return branches;
    }
    if (Need(depth) > 1) return 0;
    level.children.clear();
    ForEachIn(parent.Offer(child), parent.words,
              [&](int vertex) { level.children.push_back(pool_points_[parent.ids[vertex]]); });
    return static_cast<int>(level.children.size());
  }

  // These three thin the graph at `depth`, and return whether enough candidates remain.
  bool InheritGraph(int depth, const uint64_t* offer) {
    const Level& parent = levels_[depth - 1];
    CandidateGraph& graph = levels_[depth].graph;
    if (differences_) {
      // Few nodes come through this, and so few need their bans.
      differences_->Restrict(Chosen(depth), parent.graph, offer, graph);
      if (!MayHoldClique(graph, graph.alive.data(), Need(depth))) return false;
      offer = graph.alive.data();
    }
    bans_.clear();
    equations_.AddBans(Chosen(depth), 2, bans_);
    if (!by_pairs_) {
      return RestrictUnderBans(parent.graph, parent.holders, offer, bans_, Need(depth), scratch_,
                               graph);
    }
    Restrict(differences_ ? graph : parent.graph, offer, scratch_);
    filter_.CutEdges(bans_, pool_values_.data(), scratch_);
    if (!Peel(scratch_, Need(depth))) return false;
    Restrict(scratch_, scratch_.alive.data(), graph);
    return true;
  }

  bool CutCovered(int depth) {
    order_.CutCoveredEdges(Chosen(depth), pool_columns_, levels_[depth].graph);
    return Peel(levels_[depth].graph, Need(depth));
  }

  bool TestCandidates(int depth) {
    if (!test_ && !others_) return true;
    CandidateGraph& graph = levels_[depth].graph;
    // A candidate that fails takes its edges along, and may leave others not worth a test. So
    // those that have most go first.
    turns_.clear();
    ForEachIn(graph.alive.data(), graph.words, [&](int vertex) {
      uint64_t* const row = graph.Row(vertex);
      for (int word = 0; word < graph.words; ++word) row[word] &= graph.alive[word];
      turns_.emplace_back(-CountOf(row, graph.words), vertex);
    });
    std::ranges::sort(turns_);
    for (const auto& [edges, vertex] : turns_) {
      if (stop_.raised() || !TestCandidate(depth, vertex)) ClearBit(graph.alive.data(), vertex);
    }
    return Peel(graph, Need(depth));
  }

  // Tests it as the next column, and lets that test sieve its neighbours.
  bool TestCandidate(int depth, int vertex) {
    CandidateGraph& graph = levels_[depth].graph;
    uint64_t* const row = graph.Row(vertex);
    for (int word = 0; word < graph.words; ++word) kept_[word] = row[word] &= graph.alive[word];
    // A test costs far more than a look for the clique that would make it matter.
    if (!MayHoldClique(graph, row, Need(depth) - 1)) {
      graph.weighed_vertices[graph.weighed++] = static_cast<uint16_t>(vertex);
      return false;
    }
    chosen_[depth + 1] = pool_columns_[graph.ids[vertex]];
    if (test_) {
      Sieve sieve = SieveOn(graph, levels_[depth].holders, kept_.data(),
                            CountOf(row, graph.words) - (Need(depth) - 1));
      // Among many columns, what grows from a cycle of the old ones has mostly been seen before.
      const uint64_t roots = depth > 2 ? BitInWord(depth + 1) : ~uint64_t{0};
      test_->SetLast(depth + 1, chosen_[depth + 1]);
      if (!test_->PassesInOneWalk(&sieve, roots)) return false;
    }
    if (!PassesOthers(depth + 1)) return false;
    for (int word = 0; word < graph.words; ++word) {
      for (const int bit : BitsOf(row[word] & ~kept_[word])) {
        ClearBit(graph.Row((64 * word) + bit), vertex);
      }
      row[word] = kept_[word];
    }
    return true;
  }

  int Branch(int depth) {
    CandidateGraph& graph = levels_[depth].graph;
    MakeBranches(graph, Need(depth));
    if (!test_ || graph.branches == 0) return graph.branches;
    // A set that the quick tests have missed would else be found again at every leaf below.
    test_->SetLast(depth, chosen_[depth]);
    return HoldsNoSet(depth) ? graph.branches : 0;
  }

  void FillHolders(const CandidateGraph& graph, Holders& holders) const {
    holders.Fill(graph, pool_values_.data(), equations_.forms(), lift_);
  }

  Sieve SieveOn(const CandidateGraph& graph, const Holders& holders, uint64_t* alive,
                int spare) const {
    return {pool_columns_.data(), graph.ids.data(), graph.words, holders.lines(), alive, spare};
  }

  const Problem problem_;
  const int rows_;
  const int columns_;
  const int lift_;
  const StopFlag& stop_;
  const std::shared_ptr<const ColumnSpace> space_;
  TripleOrder order_;
  CycleEquations equations_;
  BanFilter filter_;
  const bool by_pairs_;  // Bans are so many that filter_ applies them, and not the holders.
  const ColumnPlans plans_;
  std::optional<DifferenceSieve> differences_;
  std::unique_ptr<LayeredTest> test_;            // Null if no set is forbidden.
  std::unique_ptr<LayeredTest> whole_test_;      // Null if that one follows the whole plan.
  const std::unique_ptr<WitnessFinder> others_;  // Null if nothing else is forbidden.

  NodeHints* const hints_;

  std::array<Column, kMaxProverColumns> chosen_{};
  std::vector<Level> levels_;
  std::vector<int> seconds_;  // The points that make no short cycle with the first column.
  std::vector<int> pool_points_;
  std::vector<Column> pool_columns_;
  std::vector<uint16_t> pool_values_;

  // Scratch space.
  CandidateGraph scratch_;
  CandidateGraph unsieved_;
  std::vector<CycleEquations::Ban> bans_;
  std::vector<std::pair<int, int>> turns_;
  std::array<uint64_t, CandidateGraph::kMaxWords> kept_{};
};

}  // namespace

absl::StatusOr<ColumnPlans> PlansFor(const Problem& problem) {
  ColumnPlans plans;
  QCLIFT_ASSIGN_OR_RETURN(plans.whole, PlanFor(problem));
  QCLIFT_ASSIGN_OR_RETURN(plans.quick, QuickPlanFor(problem));
  return plans;
}

std::unique_ptr<SearchTree> MakeColumnTree(const Problem& problem, ColumnPlans plans, int lift,
                                           const StopFlag& stop, NodeHints* hints) {
  return std::make_unique<ColumnTree>(problem, std::move(plans), lift, stop, hints);
}

}  // namespace qclift
