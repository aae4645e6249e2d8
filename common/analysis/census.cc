#include "common/analysis/census.h"

#include <algorithm>
#include <atomic>
#include <optional>
#include <span>
#include <utility>

#include "common/analysis/bit_walk.h"
#include "common/checker/lets_walk.h"
#include "common/checker/shortest_cycle.h"
#include "common/code/shift_orbit.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

// The pieces of a walk are its sets of one size, in the order in which it meets them.
class PieceCounter final : public LetsVisitor {
 public:
  PieceCounter(size_t piece_size, const StopFlag& stop) : piece_size_(piece_size), stop_(stop) {}
  bool Found(std::span<const int> /*variables*/, int /*odd*/) override { return true; }
  bool Enters(std::span<const int> variables) override {
    if (variables.size() == piece_size_) ++pieces;
    return variables.size() < piece_size_ && !stop_.raised();
  }

  int64_t pieces = 0;

 private:
  size_t piece_size_;
  const StopFlag& stop_;
};

class SetTally final : public LetsVisitor {
 public:
  struct Shared {
    const TannerGraph& graph;
    const CensusRequest& request;
    Crew& crew;
    size_t piece_size;
    std::atomic<int> kept = 0;
    std::atomic<bool> out_of_steps = false;
  };

  SetTally(Shared& shared, bool is_first)
      : shared_(shared),
        is_first_(is_first),
        graph_(shared.graph),
        members_on_(graph_.checks()),
        odd_at_(graph_.variables()) {}

  bool Enters(std::span<const int> variables) override {
    if (++steps_ > shared_.request.most_steps || shared_.crew.stop().raised()) {
      shared_.out_of_steps = true;
      return false;
    }
    // Past the end of a share, only the first crew has anything left to find.
    if (variables.size() < shared_.piece_size) return is_first_ || taken_ != INT64_MAX;
    if (variables.size() > shared_.piece_size) return true;
    if (taken_ < met_) taken_ = shared_.crew.Take();
    return taken_ == met_++;
  }

  bool Found(std::span<const int> variables, int odd) override {
    // Every thread meets the sets that are smaller than a piece.
    if (variables.size() < shared_.piece_size && !is_first_) return true;
    const SetClass set_class{static_cast<int>(variables.size()), odd};
    const int size = shared_.request.range.CoversClass(set_class) ? OrbitSize(variables) : 0;
    if (size == 0) return true;
    const Absorption absorption = AbsorptionOf(variables);
    const std::vector<bool>& punctured = shared_.request.punctured;
    const auto is_punctured = [&](int v) {
      return !punctured.empty() && punctured[v / graph_.lift()];
    };
    const SetCount count{size, absorption != Absorption::kNone ? size : 0,
                         absorption == Absorption::kFully ? size : 0,
                         std::ranges::any_of(variables, is_punctured) ? size : 0};
    census.classes[set_class] += count;
    if (shared_.request.by_structure) census.structures[set_class][NameOf(variables)] += count;
    if (!shared_.request.keep_sets) return true;
    census.orbits.push_back({set_class, ShiftOf(variables, 0, graph_.lift()), size, absorption});
    return ++shared_.kept <= kMaxKeptOrbits;
  }

  Census census;

 private:
  // The walk meets each shift that has a variable on the root. Only the least of them counts; the
  // others get 0.
  int OrbitSize(std::span<const int> variables) const {
    const int lift = graph_.lift();
    int fixing = 1;
    for (const int variable : variables.subspan(1)) {
      const int offset = variable - variables[0];
      if (offset >= lift) continue;
      const auto order = ShiftOf(variables, lift - offset, lift) <=> ShiftOf(variables, 0, lift);
      if (order < 0) return 0;
      if (order == 0) ++fixing;
    }
    return lift / fixing;
  }

  Absorption AbsorptionOf(std::span<const int> variables) {
    const auto for_each_check = [&](auto visit) {
      for (const int variable : variables) {
        for (const int check : graph_.ChecksOf(variable)) visit(variable, check);
      }
    };
    const auto is_swayed = [&](int variable) {
      return 2 * ++odd_at_[variable] >= graph_.Degree(variable);
    };
    for_each_check([&](int, int check) { ++members_on_[check]; });
    bool absorbing = true;
    odd_checks_.clear();
    for_each_check([&](int variable, int check) {
      if (members_on_[check] != 1) return;
      odd_checks_.push_back(check);
      if (is_swayed(variable)) absorbing = false;
    });
    for_each_check([&](int variable, int check) { members_on_[check] = odd_at_[variable] = 0; });
    if (!absorbing) return Absorption::kNone;

    bool fully = true;
    for (const int check : odd_checks_) {
      for (const int variable : graph_.VariablesOf(check)) {
        if (is_swayed(variable)) fully = false;
      }
    }
    for (const int check : odd_checks_) {
      for (const int variable : graph_.VariablesOf(check)) odd_at_[variable] = 0;
    }
    return fully ? Absorption::kFully : Absorption::kAbsorbing;
  }

  // Naming is slow, and the walk numbers the nodes of a structure in only a few ways.
  const std::string& NameOf(std::span<const int> variables) {
    constexpr size_t kMostRemembered = 200'000;
    if (names_.size() == kMostRemembered) names_.clear();
    const Structure structure = StructureOf(graph_, variables);
    const auto [at, fresh] = names_.try_emplace({structure.degrees, structure.edges});
    if (fresh && CanBeNamed(structure)) at->second = IdOf(structure);
    return at->second;
  }

  Shared& shared_;
  const bool is_first_;
  const TannerGraph& graph_;
  int64_t steps_ = 0;
  int64_t met_ = 0;
  int64_t taken_ = -1;
  std::vector<int> members_on_;
  std::vector<int> odd_at_;
  std::vector<int> odd_checks_;
  std::map<std::pair<std::vector<int>, std::vector<std::pair<int, int>>>, std::string> names_;
};

void WalkSets(const TannerGraph& graph, const CensusRequest& request, int girth,
              LetsVisitor& visitor) {
  const std::vector<int> most_odd = request.range.MostOddChecksBySize();
  constexpr int kShortCode = 2048;
  if (girth >= 6 && graph.MaxDegree() <= kMaxBitWalkDegree && graph.variables() <= kShortCode) {
    RunBitWalk(graph, girth, most_odd, visitor, request.with_leaves);
  } else {
    LetsWalk(graph, girth, most_odd, request.with_leaves).Run(visitor);
  }
}

}  // namespace

SetCount& SetCount::operator+=(const SetCount& other) {
  sets += other.sets;
  absorbing += other.absorbing;
  fully_absorbing += other.fully_absorbing;
  with_punctured += other.with_punctured;
  return *this;
}

std::vector<int> SetOrbit::Shifted(int by, int lift) const { return ShiftOf(variables, by, lift); }

absl::Status CheckKeptOrbits(int64_t orbits, const Target& range) {
  if (orbits <= kMaxKeptOrbits) return absl::OkStatus();
  return PastLimit("the range {} has more sets than the limit of {} orbits that can be listed",
                   range.Describe(), kMaxKeptOrbits);
}

absl::StatusOr<CensusPlan> PlanCensus(const TannerGraph& graph, const CensusRequest& request,
                                      const StopFlag& stop) {
  QCLIFT_RETURN_IF_ERROR(LetsWalk::Covers(graph));
  CensusPlan plan;
  const std::optional<int> girth = GirthOf(graph, stop);
  if (!stop.raised() && (girth || request.with_leaves)) {
    plan.girth = girth.value_or(4 * kMaxStructureSize);
    constexpr int kPlentyOfRoots = 2000;
    plan.piece_size =
        graph.variables() / graph.lift() >= kPlentyOfRoots ? 1 : std::min(3, plan.girth / 2);
    PieceCounter counter(plan.piece_size, stop);
    WalkSets(graph, request, plan.girth, counter);
    plan.pieces = counter.pieces;
  }
  if (stop.raised()) return absl::CancelledError("the census was stopped");
  return plan;
}

absl::StatusOr<Census> TakeCensus(const TannerGraph& graph, const CensusRequest& request,
                                  Crew& crew) {
  QCLIFT_ASSIGN_OR_RETURN(const CensusPlan plan, PlanCensus(graph, request, crew.stop()));
  return TakeCensus(graph, request, plan, crew);
}

absl::StatusOr<Census> TakeCensus(const TannerGraph& graph, const CensusRequest& request,
                                  const CensusPlan& plan, Crew& crew) {
  if (plan.girth == 0) return Census{};
  SetTally::Shared shared{graph, request, crew, static_cast<size_t>(plan.piece_size)};
  std::vector<Census> parts(crew.threads());
  crew.Run(plan.pieces, [&](int thread) {
    SetTally tally(shared, thread == 0 && crew.has_first_piece());
    WalkSets(graph, request, plan.girth, tally);
    parts[thread] = std::move(tally.census);
  });
  if (shared.out_of_steps) {
    if (crew.stop().raised()) return absl::CancelledError("the census was stopped");
    return PastLimit("the census of {} takes too long", request.range.Describe());
  }
  QCLIFT_RETURN_IF_ERROR(CheckKeptOrbits(shared.kept, request.range));

  Census census{.with_leaves = request.with_leaves};
  for (Census& part : parts) {
    for (const auto& [set_class, count] : part.classes) census.classes[set_class] += count;
    for (const auto& [set_class, counts] : part.structures) {
      for (const auto& [id, count] : counts) census.structures[set_class][id] += count;
    }
    std::ranges::move(std::exchange(part.orbits, {}), std::back_inserter(census.orbits));
  }
  std::ranges::sort(census.orbits);
  return census;
}

}  // namespace qclift
