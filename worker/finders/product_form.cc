#include "worker/finders/product_form.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/support/random.h"

namespace qclift {
namespace {

// Gives the form a map for a list of that size: a random unit, raised to a power. An order that
// fits the size is the likeliest, and one that exceeds it gives a progression.
void DrawMap(int size, int lift, double odds_of_misfit, Random& random, ProductForm& form) {
  int unit = 0;
  do {
    unit = random.Below(lift);
  } while (std::gcd(unit, lift) != 1);
  std::vector<int> powers = {1};
  while (powers.back() * unit % lift != 1) powers.push_back(powers.back() * unit % lift);
  const auto period = static_cast<int>(powers.size());
  if (period == 1) return;
  form.has_zero = random.Below(2) == 0;
  const int rest = size - (form.has_zero ? 1 : 0);
  double total = 0;
  for (int order = 2; order <= period; ++order) {
    if (period % order != 0) continue;
    const double odds = rest % order == 0 ? 1 : odds_of_misfit;
    if (random.Fraction() * (total += odds) > odds) continue;
    form.order = order;
    form.unit = powers[period / order];
  }
  // An offset only moves the origin, unless u - 1 has a factor in common with N.
  if (!form.has_zero && std::gcd(form.unit - 1, lift) > 1) form.offset = random.Below(2);
}

std::vector<int> DrawOrbits(int size, int lift, Random& random) {
  ProductForm map;
  constexpr int kLongList = 7;
  DrawMap(size, lift, size < kLongList ? 0.05 : 0.5, random, map);
  std::vector<int> list(map.has_zero ? 1 : 0);
  for (int y = 1; std::ssize(list) < size; y = map.Next(y, lift)) {
    while (std::ranges::count(list, y) > 0) y = random.Below(lift);
    list.push_back(y);
  }
  std::ranges::sort(list);
  return list;
}

}  // namespace

bool ProductForm::Suits(const Problem& problem) {
  return problem.girth >= 8 && problem.base.rows >= 3 && problem.base.columns >= 3 &&
         problem.asks_girth_alone();
}

ProductForm ProductForm::Named(uint64_t name, const Problem& problem, int lift) {
  Random random(name);
  const Base& base = problem.base;
  ProductForm form;
  constexpr double kMostWalks = 40'000;
  form.fixes_columns =
      random.Below(4) == 0 && std::pow(base.columns, (problem.girth / 2) - 1) <= kMostWalks;
  form.size = form.fixes_columns ? base.rows : base.columns;
  form.fixed = DrawOrbits(form.fixes_columns ? base.columns : base.rows, lift, random);
  if (random.Below(4) != 0) {
    DrawMap(form.size, lift, form.fixes_columns ? 0.05 : 0.5, random, form);
  }
  return form;
}

uint64_t ProductForm::MapKind(int lift) const {
  uint64_t orbit = 0;
  for (int y = 1, step = 0; step < order; ++step, y = Next(y, lift)) orbit += Mix(1, y);
  // A progression is told by its ratio.
  return Mix(Mix(orbit, order > size ? unit : 0), (2 * fixes_columns) + has_zero);
}

}  // namespace qclift
