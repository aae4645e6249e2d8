#include "worker/construction/defects.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "worker/construction/local_sets.h"

namespace qclift {
namespace {

// In shortest cycles: a set of the target, and one of the objective's heaviest terms.
constexpr double kForbiddenPenalty = 3;
constexpr double kHeaviestPenalty = 2;

}  // namespace

Defects::Defects(const Blueprint& blueprint, const EditableGraph& graph, int girth,
                 const StopFlag& stop)
    : blueprint_(blueprint),
      graph_(graph),
      girth_(girth),
      stop_(stop),
      sets_(blueprint.CountedSets()),
      through_(graph.variables()),
      searched_(graph.variables()) {
  double heaviest = 0;
  for (const auto& [set_class, weight] : blueprint.objective.classes) {
    heaviest = std::max(heaviest, weight);
  }
  for (const auto& [length, weight] : blueprint.objective.cycles) {
    if (length >= girth) heaviest = std::max(heaviest, weight);
    longest_cycle_ = length;
  }
  if (heaviest > 0) penalty_for_cost_ = kHeaviestPenalty / heaviest;
}

bool Defects::ListAll() {
  room_ = std::numeric_limits<double>::infinity();
  bool whole = sets_.empty() || ForEachSet(graph_, girth_, sets_, stop_,
                                           [&](auto set, auto kind) { return NoteSet(set, kind); });
  for (int v = 0; v < graph_.variables() && whole; ++v) {
    whole = NoteCyclesThrough(v);
    searched_[v] = true;
  }
  searched_.assign(searched_.size(), false);
  Commit();
  return whole;
}

bool Defects::Update(std::span<const int> moved, double allowed) {
  const auto is_touched = [&](const Defect& defect) {
    return std::ranges::find_first_of(defect.variables, moved) != defect.variables.end();
  };
  room_ = allowed;
  for (const Defect& defect : defects_) room_ += is_touched(defect) ? PenaltyOf(defect) : 0;
  found_.clear();
  const bool fits =
      room_ >= 0 && std::ranges::all_of(moved, [&](int variable) {
        const bool within =
            (sets_.empty() ||
             ForEachSetThrough(graph_, variable, girth_, sets_, stop_,
                               [&](auto set, auto kind) { return NoteSet(set, kind); })) &&
            NoteCyclesThrough(variable);
        searched_[variable] = true;
        return within;
      });
  for (const int variable : moved) searched_[variable] = false;
  if (!fits) return false;
  std::erase_if(defects_, is_touched);
  Commit();
  return true;
}

// Returns whether there is room for more.
bool Defects::Note(std::span<const int> variables, bool forbidden, double cost) {
  if (std::ranges::any_of(variables, [&](int v) { return searched_[v]; })) return true;
  found_.push_back({{variables.begin(), variables.end()}, forbidden, cost});
  room_ -= PenaltyOf(found_.back());
  return room_ >= 0 && found_.size() <= kMaxBuiltDefects;
}

bool Defects::NoteSet(std::span<const int> variables, SetClass set_class) {
  const auto weight = blueprint_.objective.classes.find(set_class);
  return Note(variables, blueprint_.target.CoversClass(set_class),
              weight == blueprint_.objective.classes.end() ? 0 : weight->second);
}

bool Defects::NoteCyclesThrough(int variable) {
  if (longest_cycle_ <= girth_) return true;
  std::vector<int> variables = {variable};
  std::vector<int> checks;
  return std::ranges::all_of(graph_.ChecksOf(variable),
                             [&](int check) { return ExtendCycle(check, variables, checks); });
}

// The path has left its last variable for this check. A cycle counts in the direction in which it
// comes back by a later check than it left by.
bool Defects::ExtendCycle(int check, std::vector<int>& variables, std::vector<int>& checks) {
  const auto length = static_cast<int>(2 * variables.size());
  if (length > girth_ && check > checks[0] &&
      std::ranges::count(graph_.ChecksOf(variables[0]), check) != 0) {
    const auto weight = blueprint_.objective.cycles.find(length);
    if (weight != blueprint_.objective.cycles.end() && !Note(variables, false, weight->second)) {
      return false;
    }
  }
  if (length == longest_cycle_) return !stop_.raised();
  checks.push_back(check);
  for (const int variable : graph_.VariablesOf(check)) {
    if (searched_[variable] || std::ranges::count(variables, variable) != 0) continue;
    variables.push_back(variable);
    for (const int next : graph_.ChecksOf(variable)) {
      if (std::ranges::count(checks, next) == 0 && !ExtendCycle(next, variables, checks)) {
        return false;
      }
    }
    variables.pop_back();
  }
  checks.pop_back();
  return true;
}

double Defects::PenaltyOf(const Defect& defect) const {
  return (defect.forbidden ? kForbiddenPenalty : 0) + (defect.cost * penalty_for_cost_);
}

void Defects::Commit() {
  for (Defect& defect : found_) defects_.push_back(std::move(defect));
  found_.clear();
  std::ranges::fill(through_, 0);
  forbidden_ = 0;
  cost_ = penalty_ = 0;
  for (const Defect& defect : defects_) {
    forbidden_ += defect.forbidden ? 1 : 0;
    cost_ += defect.cost;
    penalty_ += PenaltyOf(defect);
    for (const int variable : defect.variables) through_[variable] += PenaltyOf(defect);
  }
}

}  // namespace qclift
