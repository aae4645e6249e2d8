// The search's side of the constraints: a test of whole block columns, which the trees and the
// finders all call. It shares no code with the checker's side in common/problem/constraints.
//
// The girth is not tested here, nor, on a fully connected base, anything that the layered search
// finds. Those two are the hot loops.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "common/code/exponent_matrix.h"
#include "common/problem/problem.h"
#include "common/support/stop.h"

namespace qclift {

// Variables, numbered as TannerGraph does, that no solution can have together.
using Witness = std::vector<int>;

class WitnessFinder {
 public:
  static constexpr int kAllColumns = -1;

  virtual ~WitnessFinder() = default;

  // The matrix has the problem's girth, and each column is whole or empty. All but `column` have
  // passed together. The answer is empty if there is no witness, and perhaps once the test is
  // stopped or while columns are missing. Adds the work, in steps of a few nanoseconds that are the
  // same on every machine.
  virtual Witness Find(const ExponentMatrix& matrix, int column, int64_t& steps) = 0;
};

// For all that the problem asks, or null if that is nothing. Both outlive the test.
std::unique_ptr<WitnessFinder> MakeWitnessFinder(const Problem& problem, const StopFlag& stop);
// For methods that go entry by entry. They have no layered search, so this tests sets on any base.
std::unique_ptr<WitnessFinder> MakeEntryWitnessFinder(const Problem& problem, const StopFlag& stop);

// The parts of that test. Each is null if the problem does not need it.
std::unique_ptr<WitnessFinder> MakeSetFinder(const Problem& problem, const StopFlag& stop);
std::unique_ptr<WitnessFinder> MakeWordFinder(const Problem& problem, const StopFlag& stop);

}  // namespace qclift
