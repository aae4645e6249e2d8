#include <gtest/gtest.h>

#include "common/problem/identity.h"
#include "common/problem/parse.h"
#include "common/support/text.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

std::string KeyOf(const Problem& problem) { return IdentityOf(problem).value().Key(); }

bool IsStronger(const Problem& strong, const Problem& weak) {
  return Implies(IdentityOf(strong).value(), IdentityOf(weak).value());
}

TEST(Parse, UnderstandsWhatPeopleType) {
  for (const char* text : {"3x5", "3X5", "3×5", " 3 x 5 "}) {
    EXPECT_EQ(ParseBase(text).value(), (Base{3, 5}));
  }
  for (const char* text : {"8,3", "(8, 3)"}) {
    EXPECT_EQ(ParseSetClass(text).value(), (SetClass{8, 3}));
  }
  EXPECT_EQ(ParseTarget({"5,5+8,3"}, {}, {}).value().Describe(), "(5,5) + (8,3)");
  EXPECT_EQ(ParseLiftRange("20..40").value().most, 40);
  EXPECT_EQ(ParseSeconds("1.5m").value(), 90);
}

TEST(Parse, RejectsNonsense) {
  for (const char* text : {"3x", "x5", "3x5x7", "3.5x5", "4294967299x5", ""}) {
    EXPECT_FALSE(ParseBase(text).ok()) << text;
  }
  for (const char* text : {"8", "8,-1", "0,3", "(8,3", "99,3"}) {
    EXPECT_FALSE(ParseSetClass(text).ok()) << text;
  }
  for (const char* text : {"0", "-3", "9..8", "1..", "99999"}) {
    EXPECT_FALSE(ParseLiftRange(text).ok()) << text;
  }
  for (const char* text : {"0", "-1s", "soon", "inf", "nan"}) {
    EXPECT_FALSE(ParseSeconds(text).ok()) << text;
  }
}

TEST(Printable, EscapesWhatCouldSteerATerminal) {
  EXPECT_EQ(Printable("3×5 \x1b[2J\xff\xc2\x9b\n"), "3×5 \\x1b[2J\\xff\\xc2\\x9b\\x0a");
}

TEST(Validate, KnowsTheUnavoidableCycles) {
  EXPECT_FALSE(Validate(ProblemOf(3, 5, 14)).ok());
  EXPECT_FALSE(Validate(ProblemOf(3, 5, 6, {{6, 6}})).ok());
  EXPECT_FALSE(Validate(ProblemOf(2, 3, 8, {{6, 0}})).ok());
  EXPECT_FALSE(Validate({{4, 5}, 12, {.classes = {{6, 12}}}}).ok());
  EXPECT_TRUE(Validate(ProblemOf(3, 5, 6, {{6, 5}})).ok());
  EXPECT_TRUE(Validate(ProblemOf(2, 2, 6, {{8, 0}})).ok());
}

TEST(Identity, GivesEqualProblemsOneKey) {
  const std::string key = KeyOf(ProblemOf(3, 5, 8, {{5, 3}}));
  EXPECT_EQ(KeyOf(ProblemOf(3, 5, 8, {{6, 3}, {4, 2}})), key);
  EXPECT_EQ(KeyOf({{3, 5}, 8, {.classes = {{5, 3}}}}), key);
  EXPECT_EQ(KeyOf({{3, 5}, 8, ParseTarget({}, {}, {"5.3-cde.cde"}).value()}), key);
  EXPECT_EQ(KeyOf(ProblemOf(3, 5, 8, {{4, 3}})), KeyOf(ProblemOf(3, 5, 8)));
  EXPECT_NE(KeyOf(ProblemOf(3, 5, 8, {{7, 3}})), key);
  EXPECT_NE(KeyOf(ProblemOf(3, 5, 6, {{5, 3}})), key);
}

TEST(Identity, OrdersProblemsByStrength) {
  EXPECT_TRUE(IsStronger(ProblemOf(3, 6, 8, {{8, 3}}), ProblemOf(3, 5, 8, {{6, 3}})));
  EXPECT_TRUE(IsStronger(ProblemOf(3, 5, 8, {{8, 3}}), ProblemOf(3, 5, 6, {{7, 2}})));
  EXPECT_TRUE(IsStronger(ProblemOf(4, 6, 8, {{8, 5}}), ProblemOf(3, 5, 8)));
  EXPECT_FALSE(IsStronger(ProblemOf(3, 5, 8, {{6, 3}}), ProblemOf(3, 5, 8, {{8, 3}})));
  EXPECT_FALSE(IsStronger(ProblemOf(3, 5, 8), ProblemOf(3, 6, 6)));
  EXPECT_FALSE(IsStronger(ProblemOf(3, 6, 6, {{8, 3}}), ProblemOf(3, 5, 10)));
  // The first exists at N = 7, and the second does not.
  EXPECT_FALSE(IsStronger(ProblemOf(4, 6, 6, {{5, 5}}), ProblemOf(3, 5, 6, {{5, 2}})));
}

}  // namespace
}  // namespace qclift
