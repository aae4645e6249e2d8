// Tries many symmetries briefly, and gives the most time to those that come closest.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "common/problem/plans.h"
#include "worker/finders/entry_search.h"
#include "worker/finders/orbit_search.h"
#include "worker/finders/product_search.h"

namespace qclift {
namespace {

constexpr int64_t kLeastPatience = 250;

// The lowest bit of a name tells a product form from a symmetry.
bool NamesProduct(uint64_t name) { return name % 2 != 0; }

// A symmetry or a product form to search under, and how its runs have done.
struct Strategy {
  uint64_t name;
  std::optional<Symmetry> symmetry;  // Or else a product form, and its plan.
  ProductForm form;
  const SumPlan* plan = nullptr;
  bool is_beam = true;
  int64_t runs = 0;
  int64_t steps = 1;
  int columns = 0;
  int64_t times = 0;
  bool exhausted = false;

  double Rate() const { return static_cast<double>(times) / static_cast<double>(steps); }

  int64_t NextPatience() {
    ++runs;
    if (!is_beam) return kLeastPatience * Luby(runs);
    // A form that fixes the columns has one run. A beam gains nothing from narrow runs.
    if (form.fixes_columns) return 4 * kLeastPatience;
    constexpr int64_t kMostDoublings = 14;
    return kLeastPatience / 2 << std::min(kMostDoublings, runs - 1);
  }
};

class Strategies {
 public:
  Strategies(const Task& task, const OrbitSearch& search, Budget& budget)
      : task_(task),
        search_(search),
        budget_(budget),
        has_products_(ProductForm::Suits(task.problem) &&
                      task.lift > task.problem.base.columns + task.problem.base.rows) {}

  bool has_products() const { return has_products_; }

  // Null if one of its kind is there already.
  Strategy* Add(uint64_t name) {
    budget_.Spend(1000 + task_.lift);
    if (has_products_ && NamesProduct(name)) return AddProduct(name);
    const Base& base = task_.problem.base;
    Symmetry symmetry = Symmetry::Named(name, base.rows, task_.lift, 2 * base.columns);
    if (!kinds_.insert(symmetry.Kind()).second) return nullptr;
    const bool is_beam = search_.UsesBeam(symmetry);
    return &strategies_.emplace_back(
        Strategy{.name = name, .symmetry = std::move(symmetry), .is_beam = is_beam});
  }

  // The one that has had least time for how close it came. Null if all are exhausted.
  Strategy* NextToRun(int most_columns) {
    // Product forms are many, and the poor ones fall far short.
    const int most_shortfall = has_products_ ? 6 : 3;
    const auto weighted_steps = [&](const Strategy& strategy) {
      if (strategy.exhausted) return HUGE_VAL;
      const int shortfall = std::min(most_shortfall, most_columns - strategy.columns);
      const auto steps = static_cast<double>(strategy.steps);
      // A beam's first runs are narrow, and may fall a column short for that alone.
      constexpr int kNarrowRuns = 5;
      if (favours_small_groups_ && strategy.symmetry && strategy.is_beam &&
          shortfall <= (strategy.runs < kNarrowRuns ? 1 : 0)) {
        return steps * std::pow(std::min(1.0, strategy.symmetry->order() / 6.0), 6);
      }
      return std::ldexp(steps, 2 * shortfall);
    };
    const auto best = std::ranges::min_element(strategies_, {}, weighted_steps);
    return best == strategies_.end() || best->exhausted ? nullptr : &*best;
  }

  std::vector<uint64_t> Leads() {
    constexpr size_t kLeads = 6;
    std::erase_if(strategies_, [](const Strategy& strategy) { return strategy.exhausted; });
    std::ranges::stable_sort(strategies_, std::ranges::greater(), [](const Strategy& strategy) {
      return std::pair(strategy.columns, strategy.Rate());
    });
    std::vector<uint64_t> leads;
    for (size_t i = 0; i < std::min(kLeads, strategies_.size()); ++i) {
      leads.push_back(strategies_[i].name);
    }
    return leads;
  }

 private:
  Strategy* AddProduct(uint64_t name) {
    ProductForm form = ProductForm::Named(name, task_.problem, task_.lift);
    const ProductRules rules(form.fixed, task_.problem.girth, task_.lift);
    budget_.Spend(30 * rules.walks);
    if (!kinds_.insert(Mix(rules.kind, form.MapKind(task_.lift))).second) return nullptr;
    if (!form.fixes_columns) {
      // Rows that forbid twice as much as others are of no use.
      fewest_rules_ = std::min(fewest_rules_, rules.rules.size());
      if (rules.rules.size() > 2 * fewest_rules_) return nullptr;
    }
    const auto [at, is_new] = plans_.try_emplace(rules.kind, rules);
    if (is_new) budget_.Spend(50 * at->second.lists);
    return &strategies_.emplace_back(Strategy{name, std::nullopt, std::move(form), &at->second});
  }

  const Task& task_;
  const OrbitSearch& search_;
  Budget& budget_;
  const bool has_products_;
  // Small groups are few, and each needs far longer. Half of all tasks give them that time.
  const bool favours_small_groups_ = Mix(task_.seed) % 2 == 0;
  std::map<uint64_t, SumPlan> plans_;  // By kind.
  size_t fewest_rules_ = SIZE_MAX;
  std::deque<Strategy> strategies_;
  std::set<uint64_t> kinds_;
};

}  // namespace

absl::StatusOr<Finding> FindSymmetric(const Task& task, Budget& budget) {
  if (!task.problem.base.is_full()) return BadInput("a protograph has no symmetry to prescribe");
  QCLIFT_ASSIGN_OR_RETURN(const auto plan, PlanFor(task.problem));
  Finding finding;
  OrbitSearch search(task, *plan, budget, finding);
  ProductSearch products(task.lift, budget, finding);
  Random random(task.seed);
  Strategies strategies(task, search, budget);
  const int64_t whole = budget.left();
  std::array<int64_t, 2> on_new{};  // Symmetries, and product forms.
  for (size_t lead = 0; !budget.spent();) {
    const int64_t before = budget.left();
    Strategy* strategy = 2 * (on_new[0] + on_new[1]) > whole - before
                             ? strategies.NextToRun(finding.columns)
                             : nullptr;
    const bool is_new = strategy == nullptr;
    const uint64_t product = strategies.has_products() && on_new[1] <= on_new[0] ? 1 : 0;
    if (is_new) {
      // Leads take turns with new names, so that short units do not only repeat them.
      strategy = strategies.Add(lead < task.leads.size() && random.Below(2) == 0
                                    ? task.leads[lead++]
                                    : (random.Bits() << 1) | product);
    }
    if (strategy != nullptr) {
      const int64_t patience = strategy->NextPatience();
      const RunOutcome outcome =
          strategy->symmetry ? search.Run(*strategy->symmetry, patience, random)
                             : products.Run(strategy->form, *strategy->plan, patience, random);
      if (outcome.solved) break;
      if (outcome.columns > strategy->columns) {
        std::tie(strategy->columns, strategy->times) = std::pair(outcome.columns, 0);
      }
      if (outcome.columns == strategy->columns) strategy->times += outcome.times;
      strategy->steps += before - budget.left();
      strategy->exhausted = outcome.exhausted;
    }
    // Names that bring nothing new count more, and so are drawn less once most kinds are there.
    if (is_new) on_new[product] += (before - budget.left()) * (strategy == nullptr ? 4 : 1);
  }
  finding.leads = strategies.Leads();
  return finding;
}

absl::StatusOr<Finding> Backtrack(const Task& task, Budget& budget) {
  if (!task.problem.base.is_full()) return SearchEntries(task, EntryOrder::kRandom, budget);
  QCLIFT_ASSIGN_OR_RETURN(const auto plan, PlanFor(task.problem));
  Finding finding;
  OrbitSearch search(task, *plan, budget, finding);
  Random random(task.seed);
  const Symmetry none(task.problem.base.rows, task.lift);
  for (int64_t run = 1; !budget.spent(); ++run) {
    const RunOutcome outcome = search.Run(none, kLeastPatience * Luby(run), random);
    if (outcome.solved || outcome.exhausted) break;
  }
  return finding;
}

}  // namespace qclift
