// The equations that put a short cycle through a candidate column.
//
// The lifted graph has a cycle shorter than g exactly when some closed walk of the base that short,
// never turning straight back, has shifts that add up to 0 mod N (Fossorier, 2004). Each pass of
// the walk through a column x adds x[i] - x[l]. Below length 12 it passes through x at most twice,
// so all that matters about x is the value of a few linear forms: the differences of two entries,
// and from girth 10 the sums of two such differences.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "common/support/modular.h"
#include "worker/columns/column.h"

namespace qclift {

class CycleEquations {
 public:
  // "form(z) = other_form(y) + constant" is forbidden, for candidates y and z.
  struct Ban {
    int form = 0;
    int other_form = 0;  // 2f for form f, and 2f + 1 for its negative. Unused if there is no y.
    int constant = 0;
  };

  CycleEquations(int rows, int girth, int lift);

  // The equations do not depend on N, and take a while to derive.
  void SetLift(int lift) { lift_ = lift; }

  // The first forms are x[i] - x[l], in the order of RowPair(i, l).
  int forms() const { return static_cast<int>(forms_.size()); }
  // {i, l, r, s} for x[i] - x[l] + x[r] - x[s].
  const std::array<int, 4>& Rows(int form) const { return forms_[form]; }
  int Value(int form, const Column& x) const {
    const auto [i, l, r, s] = forms_[form];
    return AddMod(SubMod(x[i], x[l], lift_), SubMod(x[r], x[s], lift_), lift_);
  }

  // Appends the bans from the cycles through `candidates` (1 or 2) unknown columns and the last of
  // `chosen`, which may also pass through the earlier ones. `chosen` may be empty.
  void AddBans(std::span<const Column> chosen, int candidates, std::vector<Ban>& bans);

 private:
  using Coefficients = std::array<int, kMaxRows>;
  struct Pass {
    uint8_t column;
    int8_t enters;
    int8_t leaves;

    static Pass Of(int column, int enters, int leaves) {
      return {static_cast<uint8_t>(column), static_cast<int8_t>(enters),
              static_cast<int8_t>(leaves)};
    }
    auto operator<=>(const Pass&) const = default;
  };
  // A ban whose constant is still a sum over chosen columns.
  struct Equation {
    int form = 0;
    int other_form = 0;
    int count = 0;
    std::array<Pass, (kMaxGirth / 2) - 2> passes{};
    auto operator<=>(const Equation&) const = default;
  };

  void AddForm(int i, int l, int r, int s);
  std::vector<Equation> Derive(int chosen, int candidates) const;
  void Walk(int chosen, int candidates, std::vector<Pass>& walk,
            std::vector<Equation>& found) const;
  Equation EquationOf(int chosen, const std::vector<Pass>& walk) const;

  int rows_;
  int girth_;
  int lift_;
  std::vector<std::array<int, 4>> forms_;
  std::map<Coefficients, int> signed_form_;                    // As in Ban::other_form.
  std::array<std::vector<std::vector<Equation>>, 2> derived_;  // By candidates, then chosen.
};

}  // namespace qclift
