#include "common/channel/encoding/encoder.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "common/analysis/distance/tableau.h"
#include "common/analysis/rank.h"
#include "common/channel/encoding/parity_part.h"
#include "common/code/column_list.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

// Three columns of information, then one of weight 3 and a dual diagonal.
Code DualDiagonal(bool mirrored) {
  ExponentMatrix matrix{7, 3, 6, {1, 2, 3, 1, 0, -1, 4, 6, 5, 0, 0, 0, 2, 0, 6, 1, -1, 0}};
  if (mirrored) std::ranges::reverse(matrix.shifts);
  return CodeOf(matrix);
}

TEST(Encoder, MakesSystematicCodewordsOfAnyH) {
  Random random(1);
  int deficient = 0;
  for (int round = 0; round < 300; ++round) {
    const Code code = round == 0 ? PublishedCode("tanner_3x5_31") : RandomCode(200, random);
    const TannerGraph graph(code);
    const Encoder encoder = Encoder::For(code).value();
    ASSERT_EQ(encoder.dimension(), round == 0 ? 64 : code.length() - RankOf(graph).value());
    deficient += encoder.dimension() > std::max(0, code.length() - code.checks()) ? 1 : 0;
    std::vector<bool> information(code.length());
    for (const int position : encoder.information_positions()) information[position] = true;
    ASSERT_EQ(InformationBitsOf(code, StopFlag::Never()).value(), information);
    std::vector<uint64_t> messages(encoder.dimension());
    for (uint64_t& bits : messages) bits = random.Bits();
    const std::vector<uint64_t> words = encoder.Encode(messages);
    for (int i = 0; i < encoder.dimension(); ++i) {
      ASSERT_EQ(words[encoder.information_positions()[i]], messages[i]);
    }
    for (int check = 0; check < graph.checks(); ++check) {
      uint64_t sum = 0;
      for (const int v : graph.VariablesOf(check)) sum ^= words[v];
      ASSERT_EQ(sum, 0) << round;
    }
    if (encoder.dimension() == 0) continue;
    EXPECT_EQ(RankOf(TannerGraph(GeneratorOf(code, encoder).value())).value(), encoder.dimension());
  }
  EXPECT_GT(deficient, 30);
}

// Copies of a row add nothing to the rank, and leave the elimination many columns to try in vain.
TEST(Encoder, HasTheDimensionOfALongCodeThatLacksRank) {
  Random random(2);
  for (const int lift : {23, 61, 127, 400}) {
    ExponentMatrix matrix = RandomMatrix(3, 12, lift, random);
    const int dimension = Tableau::Of(TannerGraph(matrix), StopFlag::Never())->dimension();
    for (int copies = 0; copies < 2; ++copies) {
      const Code code = CodeOf(matrix);
      EXPECT_EQ(Encoder::For(code)->dimension(), dimension);
      EXPECT_EQ(RankOf(TannerGraph(code)).value(), code.length() - dimension);
      for (int column = 0; column < matrix.columns; ++column) {
        const int shift = matrix.at(0, column);
        matrix.shifts.push_back(shift);
      }
      ++matrix.rows;
    }
  }
}

TEST(Encoder, PutsTheInformationFirstWhereHAllowsIt) {
  std::vector<int> first(21);
  std::iota(first.begin(), first.end(), 0);
  EXPECT_EQ(Encoder::For(DualDiagonal(false))->information_positions(), first);
}

TEST(ParityPart, IsFoundWhereverItStands) {
  const auto found = [](const Code& code) {
    return DescribeColumns(ParityPartOf(code, StopFlag::Never()).value());
  };
  EXPECT_EQ(found(DualDiagonal(false)), "4..6");
  EXPECT_EQ(found(DualDiagonal(true)), "1..3");
  EXPECT_EQ(
      found(CodeOf({5, 3, 7, {1, 2, 0, -1, -1, 3, 4, 0, 2, 0, 0, -1, 1, 3, 4, 3, -1, 0, 0, 2, 1}})),
      "3..5");
  EXPECT_EQ(found(PublishedCode("tanner_3x5_31")), "none");
}

TEST(ColumnList, IsReadAsItIsWritten) {
  for (const char* text : {"1..5,7", "none", "2", "1,3,8..9"}) {
    EXPECT_EQ(DescribeColumns(ParseColumnList(text, 9).value()), text);
  }
  for (const char* text : {"", "0", "10", "3..2", "1..2..3", "1,,2", "a"}) {
    EXPECT_FALSE(ParseColumnList(text, 9).ok()) << text;
  }
}

}  // namespace
}  // namespace qclift
