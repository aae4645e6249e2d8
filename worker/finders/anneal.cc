// Simulated annealing of exponent matrices (Sariduman, thesis, 2020, chapter 5).
//
// A move changes one entry. While the matrix has short cycles, they alone count, and the new shift
// is drawn from all N by their Boltzmann weights. Once it has the girth, only shifts that keep it
// are proposed, and Metropolis's rule judges them by the trapping sets and the objective. The
// rule's random threshold is drawn first, so that most counts can be cut short.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "worker/constraints/witness_finder.h"
#include "worker/entries/partial_lift.h"
#include "worker/finders/finder.h"
#include "worker/finders/set_counter.h"

namespace qclift {
namespace {

// Steers a temperature so that a wanted share of the moves is taken.
class Thermostat {
 public:
  explicit Thermostat(double scale) : scale_(scale), temperature_(scale) {}

  double temperature() const { return temperature_; }

  void Note(bool taken, double wanted) {
    constexpr double kGain = 0.03;
    temperature_ *= 1 + (kGain * (wanted - (taken ? 1 : 0)));
    temperature_ = std::clamp(temperature_, scale_ / 1e3, scale_ * 1e6);
  }

 private:
  double scale_;
  double temperature_;
};

class Annealer {
 public:
  Annealer(const Task& task, SetCounter& counter, Budget& budget)
      : task_(task),
        girth_(task.problem.girth),
        lift_(task.lift),
        choices_(task.choices > 0 ? task.choices : lift_),
        longest_(task.objective.cycles.empty() ? girth_ - 2
                                               : task.objective.cycles.rbegin()->first),
        counter_(counter),
        by_entry_(counter.scope() == SetCounter::Scope::kEntry),
        budget_(budget),
        words_(MakeWordFinder(task.problem, budget.stop())),
        whole_(budget.left()),
        random_(task.seed),
        partial_(task.problem.base.rows, task.problem.base.columns, lift_,
                 task.problem.base.layers()),
        orbit_cost_(HeaviestWeight() * lift_),
        for_sets_(orbit_cost_),
        through_(task.problem.base.columns),
        odds_(choices_) {
    // No one weight of the target against the objective suits all problems, so runs differ in it.
    forbidden_weight_ =
        orbit_cost_ * (task.objective.empty() ? 1 : std::exp2(6 * random_.Fraction()));
  }

  Finding Run() {
    Start();
    if (budget_.stop().raised()) return finding_;  // The matrix may lack entries.
    while (!budget_.spent() && short_cycles_ > kNothing && !free_.empty()) MoveForGirth();
    if (short_cycles_ > kNothing || !CountAllSets()) return finding_;
    // Otherwise an entry that cannot move without a short cycle would hold the others in place.
    for (int stuck = 0; !NoteState() && !budget_.spent() && !free_.empty();) {
      stuck = MoveForSets() ? 0 : stuck + 1;
      if (stuck < 8 * std::ssize(free_)) continue;
      stuck = 0;
      do {
        MoveForGirth();
      } while (!budget_.spent() && short_cycles_ > kNothing);
      if (short_cycles_ > kNothing || !CountAllSets()) break;
    }
    return finding_;
  }

 private:
  // Counts are sums of fractions, and are kept up by differences.
  static constexpr double kNothing = 1e-6;

  double HeaviestWeight() const {
    double heaviest = 0;
    for (const auto& [set_class, weight] : task_.objective.classes) {
      heaviest = std::max(heaviest, weight);
    }
    for (const auto& [length, weight] : task_.objective.cycles) {
      heaviest = std::max(heaviest, weight);
    }
    return heaviest > 0 && !task_.harm ? heaviest : 1;
  }

  // The share of moves to take falls from `first` to `last` in the course of the run.
  double Cooling(double first, double last) const {
    return last * std::pow(first / last,
                           static_cast<double>(budget_.left()) / static_cast<double>(whole_));
  }

  // Of the last survey.
  double CycleCost(int shift) const {
    double cost = 0;
    for (const auto& [length, weight] : task_.objective.cycles) {
      cost += weight * lift_ * partial_.Cycles(length, shift);
    }
    return cost;
  }

  void Start() {
    for (const Slot& slot : SlotsOf(task_.problem.base, lift_)) {
      const auto [row, column, layer] = slot.entry;
      budget_.Spend(partial_.Survey(slot.entry, longest_, budget_.stop()));
      if (slot.fixed == Base::kFree) free_.push_back(slot.entry);
      int shift = task_.start ? task_.start->at(row, column, layer) : slot.fixed;
      if (shift == Base::kFree) shift = DrawShift();
      partial_.Set(slot.entry, shift);
      short_cycles_ += partial_.CyclesBelow(girth_, shift);
      cycle_cost_ += CycleCost(shift);
      if (budget_.stop().raised()) return;
    }
  }

  // By the short cycles of the last survey.
  int DrawShift() {
    budget_.Spend(2 * choices_);
    for (int shift = 0; shift < choices_; ++shift) {
      odds_[shift] = partial_.CyclesBelow(girth_, shift);
    }
    const double fewest = std::ranges::min(odds_);
    const double for_each_cycle = std::exp(-1 / for_girth_.temperature());
    const std::array<double, 4> powers = {1, for_each_cycle, for_each_cycle * for_each_cycle, 0};
    double total = 0;
    for (double& odds : odds_) {
      odds = total += powers[static_cast<int>(std::min(3.0, odds - fewest + 0.5))];
    }
    return static_cast<int>(std::ranges::upper_bound(odds_, random_.Fraction() * total) -
                            odds_.begin());
  }

  Entry SurveyRandomEntry() {
    const Entry entry = free_[random_.Below(static_cast<int>(free_.size()))];
    budget_.Spend(partial_.Survey(entry, longest_, budget_.stop()));
    return entry;
  }

  void MoveForGirth() {
    const Entry entry = SurveyRandomEntry();
    const int old = partial_.ShiftAt(entry);
    const int shift = DrawShift();
    const double change = partial_.CyclesBelow(girth_, shift) - partial_.CyclesBelow(girth_, old);
    for_girth_.Note(change > kNothing, Cooling(0.05, 0.003));
    short_cycles_ += change;
    cycle_cost_ += CycleCost(shift) - CycleCost(old);
    partial_.Set(entry, shift);
  }

  // Returns false if stopped.
  bool CountAllSets() {
    std::ranges::fill(through_, std::nullopt);
    const std::optional<SetCost> all = counter_.CountAll(partial_.matrix());
    sets_ = all.value_or(SetCost{});
    moves_since_count_ = 0;
    return all && !budget_.stop().raised();
  }

  // A count through one entry serves only that entry, so it is then given several tries. Returns
  // whether there was a move to propose.
  bool MoveForSets() {
    constexpr int kTries = 8;
    const Entry entry = SurveyRandomEntry();
    if (by_entry_) std::ranges::fill(through_, std::nullopt);
    std::vector<int> tried = {partial_.ShiftAt(entry)};
    do {
      const std::optional<int> shift = DrawShiftOfTheGirth(tried);
      if (!shift) break;
      TryShift(entry, tried.emplace_back(*shift));
    } while (by_entry_ && tried.size() <= kTries && !budget_.spent());
    return tried.size() > 1;
  }

  // For the entry of the last survey.
  std::optional<int> DrawShiftOfTheGirth(const std::vector<int>& but) {
    budget_.Spend(2 * choices_);
    std::optional<int> drawn;
    for (int shift = 0, seen = 0; shift < choices_; ++shift) {
      if (partial_.CyclesBelow(girth_, shift) == 0 && std::ranges::count(but, shift) == 0 &&
          random_.Below(++seen) == 0) {
        drawn = shift;
      }
    }
    return drawn;
  }

  void TryShift(Entry entry, int shift) {
    const int old = partial_.ShiftAt(entry);
    std::optional<SetCost>& known = through_[entry.column];
    if (!known) {
      known = counter_.scope() == SetCounter::Scope::kAll
                  ? sets_
                  : counter_.Count(partial_.matrix(), entry, 0, INFINITY);
    }
    const SetCost before = known.value_or(SetCost{});
    const double cycle_change = CycleCost(shift) - CycleCost(old);
    const double limit = (before.forbidden * forbidden_weight_) + before.cost - cycle_change -
                         (for_sets_.temperature() * std::log(1 - random_.Fraction()));
    partial_.Set(entry, shift);
    const std::optional<SetCost> after =
        counter_.Count(partial_.matrix(), entry, forbidden_weight_, limit);
    for_sets_.Note(after.has_value(), Cooling(0.1, 0.01));
    if (!after) {
      partial_.Set(entry, old);
      return;
    }
    sets_.forbidden += after->forbidden - before.forbidden;
    sets_.cost += after->cost - before.cost;
    cycle_cost_ += cycle_change;
    std::ranges::fill(through_, std::nullopt);
    known = after;
    ++moves_since_count_;
  }

  // Light words are too costly to count, so they only keep a state from being reported.
  bool HasDistance() {
    if (!words_) return true;
    if (partial_.matrix() == has_light_word_) return false;
    int64_t steps = 0;
    const Witness word = words_->Find(partial_.matrix(), WitnessFinder::kAllColumns, steps);
    budget_.Spend(steps);
    if (!word.empty()) has_light_word_ = partial_.matrix();
    return word.empty() && !budget_.stop().raised();
  }

  // Returns whether nothing better can be found.
  bool NoteState() {
    // A survey that was stopped may have let a short cycle in.
    if (sets_.forbidden > kNothing || budget_.stop().raised()) return false;
    if (task_.objective.empty() && !task_.harm) {
      return HasDistance() && finding_.Offer(partial_.matrix());
    }
    // Differences of counts that are not exact drift, so only a fresh count is believed.
    if (by_entry_ && moves_since_count_ > 0) {
      if ((moves_since_count_ < std::ssize(free_) && !budget_.spent()) || !CountAllSets()) {
        return false;
      }
    }
    const double cost = sets_.cost + cycle_cost_;
    const double to_beat = finding_.matrix ? finding_.cost : task_.cost_to_beat.value_or(INFINITY);
    if (cost < to_beat - (kNothing * orbit_cost_)) {
      if (!HasDistance()) return false;
      finding_.matrix = partial_.matrix();
      finding_.cost = cost;
    }
    return cost < kNothing * orbit_cost_;
  }

  const Task& task_;
  const int girth_;
  const int lift_;
  const int choices_;
  const int longest_;  // Of the cycles that count.
  SetCounter& counter_;
  const bool by_entry_;
  Budget& budget_;
  const std::unique_ptr<WitnessFinder> words_;  // Null without a distance.
  const int64_t whole_;
  Random random_;
  PartialLift partial_;
  std::vector<Entry> free_;

  const double orbit_cost_;
  double forbidden_weight_ = 0;
  Thermostat for_girth_{0.2};
  Thermostat for_sets_;

  double short_cycles_ = 0;
  double cycle_cost_ = 0;
  SetCost sets_;
  int moves_since_count_ = 0;
  std::vector<std::optional<SetCost>> through_;  // By column, while the matrix stays as it is.
  std::vector<double> odds_;
  ExponentMatrix has_light_word_;
  Finding finding_;
};

}  // namespace

absl::StatusOr<Finding> Anneal(const Task& task, Budget& budget) {
  QCLIFT_ASSIGN_OR_RETURN(const auto counter, SetCounter::Make(task, budget));
  return Annealer(task, *counter, budget).Run();
}

}  // namespace qclift
