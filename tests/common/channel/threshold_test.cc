#include "common/channel/thresholds/threshold.h"

#include <gtest/gtest.h>

#include <tuple>
#include <vector>

#include "common/code/lifting.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

// Density evolution's values for regular ensembles, as the literature gives them.
TEST(Threshold, OfRegularCodesIsThePublishedOne) {
  Random random(1);
  for (const auto& [rows, columns, ebn0] : {std::tuple(3, 6, 1.1015),
                                            {4, 8, 1.5393},
                                            {3, 5, 0.8887},
                                            {5, 10, 2.0080},
                                            {3, 4, 0.9568}}) {
    const Code code = CodeOf(RandomMatrix(rows, columns, 11, random));
    EXPECT_NEAR(ThresholdOf(code, StopFlag::Never())->ebn0, ebn0, 0.015);
    if (rows == 4) {
      EXPECT_NEAR(ThresholdOf(Expanded(code), StopFlag::Never())->ebn0, ebn0, 0.015);
    }
  }
}

// Divsalar, Jones, Dolinar and Thorpe's AR4JA (2005).
TEST(Threshold, HeedsPuncturingAndMultipleEdges) {
  const std::vector<std::vector<int>> edges = {{1, 2, 0, 0, 0}, {0, 3, 1, 1, 1}, {0, 1, 2, 1, 2}};
  Code code{8, 3, 5, {}, {false, true, false, false, false}};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 5; ++column) {
      for (int shift = 0; shift < edges[row][column]; ++shift) {
        code.circulants.push_back({row, column, shift});
      }
    }
  }
  EXPECT_NEAR(ThresholdOf(code, StopFlag::Never())->ebn0, 0.628, 0.02);
  // Each check that could start decoding then has two bits that it knows nothing of.
  code.punctured[2] = true;
  EXPECT_FALSE(ThresholdOf(code, StopFlag::Never()).ok());
}

}  // namespace
}  // namespace qclift
