#include "common/proof_checker/shift_cover.h"

#include <gtest/gtest.h>

#include <vector>

namespace qclift {
namespace {

constexpr int kAny = Base::kFree;
constexpr int kUnset = ExponentMatrix::kZeroBlock;

// At entry (0,0) of a 2x2 base, with N = 6.
bool ShiftsCover(const std::vector<int>& base, const std::vector<int>& partial,
                 const std::vector<int>& shifts) {
  return CheckShiftsCover(Base::Of(2, 2, base), {6, 2, 2, partial}, 0, 0, shifts).ok();
}

TEST(ShiftCover, OffsetsClearAnEntryOnlyIfItClosesNoCycleOfKeptEntries) {
  EXPECT_TRUE(ShiftsCover({kAny, kAny, kAny, kAny}, {kUnset, 1, 2, kUnset}, {0}));
  EXPECT_FALSE(ShiftsCover({kAny, kAny, kAny, kAny}, {kUnset, 1, 2, kUnset}, {}));
  EXPECT_FALSE(ShiftsCover({kAny, kAny, kAny, kAny}, {kUnset, 1, 2, 0}, {0}));
  // A fixed shift binds before the search has come to it.
  EXPECT_FALSE(ShiftsCover({kAny, kAny, kAny, 4}, {kUnset, 1, 2, kUnset}, {0}));
}

TEST(ShiftCover, AUnitMustKeepEveryOtherShift) {
  EXPECT_TRUE(ShiftsCover({kAny, kAny, kAny, 6}, {kUnset, 0, 0, kUnset}, {0, 1, 2, 3}));
  EXPECT_FALSE(ShiftsCover({kAny, kAny, kAny, 6}, {kUnset, 0, 0, kUnset}, {0, 1, 2}));
  EXPECT_FALSE(ShiftsCover({kAny, kAny, kAny, 1}, {kUnset, 0, 0, kUnset}, {0, 1, 2, 3}));
  EXPECT_FALSE(ShiftsCover({kAny, kAny, kAny, 0}, {kUnset, 2, 0, 0}, {0, 1, 2, 3}));
  EXPECT_TRUE(ShiftsCover({kAny, kAny, kAny, 0}, {kUnset, 2, 0, 0}, {0, 1, 2, 3, 4, 5}));
}

TEST(ShiftCover, AFixedEntryHasItsOwnShift) {
  EXPECT_TRUE(ShiftsCover({8, kAny, kAny, kAny}, {kUnset, kUnset, kUnset, kUnset}, {2}));
  EXPECT_FALSE(ShiftsCover({8, kAny, kAny, kAny}, {kUnset, kUnset, kUnset, kUnset}, {0}));
}

}  // namespace
}  // namespace qclift
