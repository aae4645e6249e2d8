#include "worker/finders/product_rules.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/support/modular.h"
#include "common/support/random.h"

namespace qclift {
namespace {

class RuleMaker {
 public:
  RuleMaker(std::span<const int> multipliers, int girth, int lift)
      : multipliers_(multipliers),
        passes_((girth / 2) - 1),
        lift_(lift),
        units_(lift),
        factors_(passes_) {
    for (int row = 0; row < std::ssize(multipliers); ++row) Walk(row, row, 0);
  }

  std::vector<ProductRules::Rule> rules;  // One for each walk.

 private:
  void Walk(int first, int row, int pass) {
    for (int next = 0; next < std::ssize(multipliers_); ++next) {
      if (next == row || (pass + 1 == passes_ && next != first)) continue;
      factors_[pass] = SubMod(multipliers_[row], multipliers_[next], lift_);
      if (pass + 1 < passes_) {
        Walk(first, next, pass + 1);
        continue;
      }
      Add(false);
      if (passes_ >= 4) Add(true);
    }
  }

  // The candidate makes the first pass, and perhaps the third too.
  void Add(bool twice) {
    const int own = twice ? AddMod(factors_[0], factors_[2], lift_) : factors_[0];
    const int unit = UnitToDivisor(own);
    ProductRules::Rule& rule = rules.emplace_back();
    rule.divisor = own * unit % lift_;
    rule.weights.fill(ProductRules::kNoWeight);
    for (int pass = 1; pass < passes_; ++pass) {
      if (!twice || pass != 2) rule.weights[pass - 1] = (lift_ - factors_[pass]) * unit % lift_;
    }
    std::ranges::sort(rule.weights);
  }

  int UnitToDivisor(int value) {
    int& unit = units_[value];
    if (unit != 0) return unit;
    const int divisor = std::gcd(value, lift_);
    const int period = lift_ / divisor;
    // Euclid's algorithm inverts value / divisor modulo the period.
    int inverse = 0;
    for (int a = period, b = value / divisor, next = 1; b != 0;) {
      inverse = std::exchange(next, inverse - (a / b * next));
      a = std::exchange(b, a % b);
    }
    for (unit = Mod(inverse, period); std::gcd(unit, lift_) != 1;) unit += period;
    return unit;
  }

  std::span<const int> multipliers_;
  int passes_;
  int lift_;
  std::vector<int> units_;
  std::vector<int> factors_;
};

}  // namespace

ProductRules::ProductRules(std::span<const int> multipliers, int girth, int lift)
    : rules(RuleMaker(multipliers, girth, lift).rules), walks(std::ssize(rules)) {
  std::ranges::sort(rules);
  rules.erase(std::unique(rules.begin(), rules.end()), rules.end());
  for (const Rule& rule : rules) {
    kind = Mix(kind, rule.divisor);
    for (const int weight : rule.weights) kind = Mix(kind, weight);
  }
}

}  // namespace qclift
