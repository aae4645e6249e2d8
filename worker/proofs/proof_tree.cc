#include "worker/proofs/proof_tree.h"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <numeric>
#include <tuple>
#include <utility>

namespace qclift {
namespace {

constexpr int kNever = INT_MAX;
constexpr int kBeforeAll = -1;

void WriteLine(const char* word, int first, std::span<const int> more, std::string& text) {
  const auto add = [&](int number) {
    const fmt::format_int digits(number);
    text.append(1, ' ').append(digits.data(), digits.size());
  };
  text += word;
  add(first);
  std::ranges::for_each(more, add);
  text += '\n';
}

}  // namespace

ProofTree::ProofTree(const Problem& problem, const Plan& plan, int lift, const StopFlag& stop)
    : problem_(problem),
      rows_(problem.base.rows),
      lift_(lift),
      stop_(stop),
      space_(ColumnSpace::Of(rows_, lift)),
      equations_(rows_, problem.girth, lift),
      witnesses_(problem, plan, *space_, lift, stop),
      chosen_(problem.base.columns),
      levels_(problem.base.columns) {}

int ProofTree::PointOf(int depth, int child) const {
  const Level& parent = levels_[depth - 1];
  return parent.candidates[parent.children[child]];
}

ExponentMatrix ProofTree::Matrix() const { return MatrixOf(chosen_, rows_, lift_); }

ProofTree::Node ProofTree::Enter(int depth, int child, std::string& text) {
  Level& level = levels_[depth];
  level.children.clear();
  const int point = depth == 0 ? 0 : PointOf(depth, child);
  Choose(depth, point);
  if (depth == 0) {
    WriteSymmetries(text);
    std::vector<int> everything(space_->size());
    std::iota(everything.begin(), everything.end(), 0);
    witnesses_.SetLast(0, chosen_[0]);
    Inherit(0, everything, level.candidates);
    BranchByClass(0, text);
    return {static_cast<int>(level.children.size()), true};
  }

  Level& parent = levels_[depth - 1];
  parent.child = child;
  const int needed = Needed(depth);
  if (needed > 0) {
    Inherit(depth, std::span(parent.candidates).subspan(parent.children[child] + 1),
            level.candidates);
    if (AreTooFew(level.candidates, needed)) {
      WriteLine("branch", point, {}, text);
      return {0, true};
    }
  }
  witnesses_.SetLast(depth, chosen_[depth]);
  struck_.clear();
  const WitnessBits bits = needed > 0 && depth >= 2
                               ? witnesses_.Sift(level.candidates, needed, struck_)
                               : witnesses_.Find();
  if (!bits.empty()) WriteLine("drop", point, bits, text);
  if (!bits.empty() || needed == 0) return {.is_solution = bits.empty() && !stop_.raised()};

  WriteLine("branch", point, {}, text);
  for (const auto& [candidate, witness] : struck_) {
    if (AreTooFew(level.candidates, needed)) break;
    WriteLine("drop", candidate, witness, text);
    level.candidates.erase(std::ranges::find(level.candidates, candidate));
  }
  if (depth == 1) {
    BranchByClass(1, text);
  } else {
    if (depth == 2 && needed > 1 && witnesses_.has_work()) LookAhead(depth, text);
    BranchByValue(depth);
  }
  return {static_cast<int>(level.children.size()), true};
}

void ProofTree::Choose(int depth, int point) {
  chosen_[depth] = (*space_)[point];
  if (depth != 1) return;
  second_orbit_ = space_->OrbitOf(point);
  std::vector<int> points(space_->size());
  std::iota(points.begin(), points.end(), 0);
  space_->FindLeastImages(space_->Representative(second_orbit_), points, least_third_);
}

void ProofTree::Inherit(int depth, std::span<const int> inherited, std::vector<int>& survivors) {
  bans_.clear();
  equations_.AddBans(std::span(chosen_).first(depth + 1), 1, bans_);
  marks_.assign(static_cast<size_t>(equations_.forms()) * lift_, 0);
  for (const auto& ban : bans_) marks_[(ban.form * lift_) + ban.constant] = 1;
  survivors.clear();
  for (const int point : inherited) {
    const Column& y = (*space_)[point];
    int banned = 0;
    for (int form = 0; form < equations_.forms(); ++form) {
      banned |= marks_[(form * lift_) + equations_.Value(form, y)];
    }
    if (banned == 0 && (depth == 0 || !IsRefutedImage(depth, y))) survivors.push_back(point);
  }
}

bool ProofTree::AreTooFew(std::span<const int> candidates, int needed) {
  if (std::ssize(candidates) < needed) return true;
  for (int form = 0; form < RowPair(0, rows_); ++form) {
    marks_.assign(lift_, 0);
    int values = 0;
    for (const int point : candidates) {
      values += 1 - std::exchange(marks_[equations_.Value(form, (*space_)[point])], 1);
      if (values == needed) break;
    }
    if (values < needed) return true;
  }
  return false;
}

int ProofTree::TripleClass(const Column& p, const Column& q, const Column& r) const {
  const int pair = space_->Difference(p, q);
  if (space_->OrbitOf(pair) != second_orbit_) return -1;
  return least_third_[space_->Image(space_->MapToRepresentative(pair), space_->Difference(p, r))];
}

bool ProofTree::IsRefutedImage(int depth, const Column& y) const {
  const Column& x = chosen_[depth];
  if (levels_[0].turn[space_->OrbitOf(space_->Difference(x, y))] < levels_[0].child) return true;
  const auto refuted = [&](const Column& p, const Column& q, const Column& r) {
    const int triple = TripleClass(p, q, r);
    return triple >= 0 && levels_[1].turn[triple] < levels_[1].child;
  };
  return depth >= 2 && std::any_of(chosen_.data(), &x, [&](const Column& s) {
           return refuted(s, x, y) || refuted(s, y, x) || refuted(x, y, s);
         });
}

int ProofTree::ClassAtTop(int depth, int point) const {
  return depth == 0 ? space_->OrbitOf(point)
                    : TripleClass(chosen_[0], chosen_[1], (*space_)[point]);
}

void ProofTree::SetTurn(int depth, int point, int turn) {
  levels_[depth].turn[ClassAtTop(depth, point)] = turn;
  if (depth == 0) return;
  const Column& z = (*space_)[point];
  for (const int triple :
       {TripleClass(chosen_[0], z, chosen_[1]), TripleClass(chosen_[1], z, chosen_[0])}) {
    if (triple >= 0) levels_[1].turn[triple] = turn;
  }
}

void ProofTree::WriteSymmetries(std::string& text) const {
  WriteLine("search", lift_, {}, text);
  std::vector<int> order(rows_);
  std::iota(order.begin(), order.end(), 0);
  for (const int unit : UnitsOf(lift_)) {
    do {
      WriteLine("symmetry", unit, order, text);
    } while (std::ranges::next_permutation(order).found);
  }
}

// One step refutes a whole class of pairs or triples. Those with a witness go first, so that every
// branch may leave them out.
void ProofTree::BranchByClass(int depth, std::string& text) {
  Level& level = levels_[depth];
  std::vector<int>& candidates = level.candidates;
  level.turn.assign(depth == 0 ? space_->orbits() : space_->size(), kNever);
  const auto turn_of = [&](int point) { return level.turn[ClassAtTop(depth, point)]; };
  std::ranges::sort(candidates, {}, [&](int point) {
    return std::pair(depth == 0 ? ClassAtTop(0, point) : 0, point);
  });
  int turns = 0;
  for (const int point : candidates) {
    if (turn_of(point) != kNever) continue;
    witnesses_.SetLast(depth + 1, (*space_)[point]);
    const WitnessBits bits = stop_.raised() ? WitnessBits() : witnesses_.Find();
    if (!bits.empty()) WriteLine("drop", point, bits, text);
    SetTurn(depth, point, bits.empty() ? turns++ : kBeforeAll);
  }
  std::vector<std::pair<int, int>> by_turn;
  for (const int point : candidates) {
    if (turn_of(point) != kBeforeAll) by_turn.emplace_back(turn_of(point), point);
  }
  std::ranges::sort(by_turn);
  candidates.clear();
  for (const auto& [turn, point] : by_turn) candidates.push_back(point);
  for (int at = 0; at < std::ssize(candidates); ++at) {
    if (at > 0 && by_turn[at].first == by_turn[at - 1].first) continue;
    if (AreTooFew(std::span(candidates).subspan(at), Needed(depth))) break;
    level.children.push_back(at);
  }
}

// A candidate that has a witness would need one again in the branch of each earlier sibling.
// Further down those branches are too small to pay for the tests.
void ProofTree::LookAhead(int depth, std::string& text) {
  std::vector<int>& candidates = levels_[depth].candidates;
  const int needed = Needed(depth);
  for (size_t at = 0;
       at < candidates.size() && !stop_.raised() && !AreTooFew(candidates, needed);) {
    witnesses_.SetLast(depth + 1, (*space_)[candidates[at]]);
    if (const WitnessBits bits = witnesses_.Find(); !bits.empty()) {
      WriteLine("drop", candidates[at], bits, text);
      candidates.erase(candidates.begin() + static_cast<ptrdiff_t>(at));
    } else {
      ++at;
    }
  }
}

// The count lets the candidates of needed - 1 values stay, so it keeps the most that it can.
void ProofTree::BranchByValue(int depth) {
  Level& level = levels_[depth];
  const int needed = Needed(depth);
  if (AreTooFew(level.candidates, needed)) return;
  std::vector<int> best_sizes;
  int best_form = 0;
  int most_kept = -1;
  for (int form = 0; form < RowPair(0, rows_); ++form) {
    std::vector<int> sizes(lift_);
    for (const int point : level.candidates) ++sizes[equations_.Value(form, (*space_)[point])];
    std::vector<int> largest(needed - 1);
    std::ranges::partial_sort_copy(sizes, largest, std::greater());
    if (const int kept = std::reduce(largest.begin(), largest.end()); kept > most_kept) {
      most_kept = kept;
      best_form = form;
      best_sizes = std::move(sizes);
    }
  }
  std::ranges::sort(level.candidates, {}, [&](int point) {
    const int value = equations_.Value(best_form, (*space_)[point]);
    return std::tuple(best_sizes[value], value, point);
  });
  level.children.resize(level.candidates.size() - most_kept);
  std::iota(level.children.begin(), level.children.end(), 0);
}

}  // namespace qclift
