#include "worker/construction/edge_growth.h"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

#include "common/support/limits.h"
#include "common/support/random.h"
#include "worker/construction/local_sets.h"
#include "worker/construction/neighbourhood.h"

namespace qclift {
namespace {

// The checks that can take another edge, by load. Only as many pass the mean as the edges need.
class OpenChecks {
 public:
  OpenChecks(int checks, int edges)
      : above_mean_(edges % checks),
        count_(checks),
        by_load_((edges / checks) + 2),
        loads_(checks),
        places_(checks) {
    for (int check = 0; check < checks; ++check) Insert(check);
  }

  int count() const { return count_; }
  bool Has(int check) const { return loads_[check] < Full(); }

  // One of the least loaded that are wanted, or -1.
  template <class Wanted>
  int Find(Random& random, Wanted wanted) const {
    for (int load = 0; load < Full(); ++load) {
      const std::vector<int>& checks = by_load_[load];
      const auto size = static_cast<int>(checks.size());
      for (int i = 0, first = random.Below(size); i < size; ++i) {
        if (wanted(checks[(first + i) % size])) return checks[(first + i) % size];
      }
    }
    return -1;
  }

  void AddEdge(int check) {
    std::vector<int>& old = by_load_[loads_[check]++];
    places_[old[places_[check]] = old.back()] = places_[check];
    old.pop_back();
    Insert(check);
    if (Has(check)) return;
    --count_;
    if (above_mean_ > 0 && --above_mean_ == 0) count_ -= static_cast<int>(by_load_[Full()].size());
  }

 private:
  int Full() const { return static_cast<int>(by_load_.size()) - (above_mean_ > 0 ? 1 : 2); }

  void Insert(int check) {
    places_[check] = static_cast<int>(by_load_[loads_[check]].size());
    by_load_[loads_[check]].push_back(check);
  }

  int above_mean_;
  int count_;
  std::vector<std::vector<int>> by_load_;
  std::vector<int> loads_;
  std::vector<int> places_;
};

class Grower {
 public:
  Grower(const Blueprint& blueprint, Growth growth, int girth, uint64_t seed, const StopFlag& stop)
      : blueprint_(blueprint),
        growth_(growth),
        wanted_(girth),
        stop_(stop),
        random_(seed),
        // The annealer overfills a check by one for a moment.
        graph_(blueprint.degrees,
               std::vector<int>(blueprint.checks, blueprint.MostCheckDegree() + 1)),
        open_(blueprint.checks, blueprint.edges()),
        around_(graph_),
        girth_(growth == Growth::kPeg ? kMaxCycleLength : girth) {}

  std::optional<Grown> Run() && {
    std::map<int, int> girth_up_to;
    for (int v = 0; v < blueprint_.length(); ++v) {
      while (graph_.Degree(v) < blueprint_.degrees[v]) {
        if (stop_.raised()) return std::nullopt;
        if (!Join(v) && !Displace(v)) AskForLess();
      }
      girth_up_to[blueprint_.degrees[v]] = girth_;
    }
    return Grown{std::move(graph_), girth_, girth_up_to, short_sighted_};
  }

 private:
  // Gives the variable an edge to the best open check, if one will do.
  bool Join(int variable) {
    std::vector<int> refused;
    for (int check = 0; std::ssize(refused) < kMostTries; refused.push_back(check)) {
      if (refused.empty()) LookAround(variable);
      if ((check = BestOpenCheck(refused)) < 0) return false;
      graph_.Link(variable, check);
      if (!IsInForbiddenSet(variable)) {
        open_.AddEdge(check);
        return true;
      }
      graph_.Unlink(variable, check);
    }
    return false;
  }

  void LookAround(int variable) {
    constexpr int64_t kFewChecks = 4000;
    around_.Start(variable);
    int open = open_.count();
    for (int64_t before = 1; !around_.rim().empty(); around_.Hop()) {
      for (const int check : around_.rim()) open -= open_.Has(check) ? 1 : 0;
      if (open == 0 || around_.hops() == HopsToClose(growth_ == Growth::kPeg ? INT_MAX : girth_)) {
        break;
      }
      const int64_t rim = std::ssize(around_.rim());
      const int sure = CycleClosedAt(around_.hops() + 1);
      const bool far_enough = growth_ == Growth::kPeg && sure >= std::min(wanted_, girth_) &&
                              around_.hops() > 0 && graph_.checks() > kFewChecks &&
                              std::ssize(around_.reached()) + (rim * rim / before) > kFewChecks;
      if (far_enough) {
        short_sighted_ |= sure < girth_;
        girth_ = std::min(girth_, sure);
        break;
      }
      before = rim;
    }
  }

  // Or -1.
  int BestOpenCheck(const std::vector<int>& refused) {
    const auto allowed = [&](int check) { return std::ranges::count(refused, check) == 0; };
    int best = open_.Find(random_, [&](int check) {
      return around_.HopsTo(check) == Neighbourhood::kUnreached && allowed(check);
    });
    if (best >= 0) return best;
    std::tuple<int, int, int, uint64_t> least;
    for (const int check : around_.reached()) {
      if (around_.HopsTo(check) < HopsToClose(girth_) || !open_.Has(check) || !allowed(check)) {
        continue;
      }
      const std::tuple rank(-around_.HopsTo(check),
                            growth_ == Growth::kRandPeg ? around_.PathsTo(check) : 0,
                            graph_.Load(check), random_.Bits());
      if (best < 0 || rank < least) std::tie(best, least) = std::pair(check, rank);
    }
    return best;
  }

  // Takes over the edge of another variable, which then joins an open check.
  bool Displace(int variable) {
    around_.Start(variable);
    while (around_.hops() + 1 < HopsToClose(girth_) && around_.Hop()) continue;
    std::vector<std::pair<int, int>> edges;
    for (int i = 0, first = random_.Below(graph_.checks()); i < graph_.checks(); ++i) {
      const int check = (first + i) % graph_.checks();
      if (around_.HopsTo(check) != Neighbourhood::kUnreached) continue;
      for (const int other : graph_.VariablesOf(check)) edges.emplace_back(other, check);
      if (std::ssize(edges) > 10 * kMostTries) break;
    }
    // Variables of low degree need their long cycles most.
    random_.Shuffle(edges);
    if (girth_ > 4) {
      std::ranges::stable_sort(edges, std::ranges::greater(),
                               [&](const auto& edge) { return graph_.Degree(edge.first); });
    }
    edges.resize(std::min<size_t>(edges.size(), kMostTries));
    return std::ranges::any_of(edges, [&](const auto& edge) {
      const auto [other, check] = edge;
      if (stop_.raised()) return false;
      graph_.Unlink(other, check);
      graph_.Link(variable, check);
      if (!IsInForbiddenSet(variable) && Join(other)) return true;
      graph_.Unlink(variable, check);
      graph_.Link(other, check);
      return false;
    });
  }

  // Whether the variable has all its edges, and lies in a set of the target with others that do.
  bool IsInForbiddenSet(int variable) {
    if (!avoids_sets_ || girth_ < 6 || graph_.Degree(variable) < blueprint_.degrees[variable]) {
      return false;
    }
    return !ForEachSetThrough(graph_, variable, girth_, blueprint_.target, stop_,
                              [&](std::span<const int> set, SetClass /*set_class*/) {
                                return std::ranges::any_of(set, [&](int v) {
                                  return graph_.Degree(v) < blueprint_.degrees[v];
                                });
                              });
  }

  // At girth 4 there is always an edge to take over: a full check has at least the load of an open
  // one, so if the variable is only on the latter, another is only on the former.
  void AskForLess() {
    short_sighted_ = false;
    if (girth_ <= wanted_ && std::exchange(avoids_sets_, false)) return;
    girth_ = std::max(4, girth_ - 2);
  }

  static constexpr int kMostTries = 100;

  const Blueprint& blueprint_;
  const Growth growth_;
  const int wanted_;
  const StopFlag& stop_;
  Random random_;
  EditableGraph graph_;
  OpenChecks open_;
  Neighbourhood around_;
  int girth_;  // No cycle so far is shorter, and no new one may be.
  bool avoids_sets_ = !blueprint_.target.empty();
  bool short_sighted_ = false;
};

}  // namespace

std::optional<Grown> GrowEdges(const Blueprint& blueprint, Growth growth, int girth, uint64_t seed,
                               const StopFlag& stop) {
  return Grower(blueprint, growth, girth, seed, stop).Run();
}

}  // namespace qclift
