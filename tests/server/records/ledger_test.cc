#include <gtest/gtest.h>

#include <optional>
#include <utility>
#include <vector>

#include "server/records/ledger.h"

namespace qclift {
namespace {

constexpr Tally kOneNode{1, 7, 0};

Ledger::Walk WalkTo(std::vector<Ledger::Piece> rest, Tally tally = kOneNode, WorkerTag worker = 1) {
  return {worker, tally, 1, std::move(rest)};
}

std::optional<Stretch> Lend(Ledger& ledger, WorkerTag worker = 1) {
  const std::optional<Ledger::Loan> loan = ledger.Lend(worker, false);
  return loan ? std::optional(loan->stretch) : std::nullopt;
}

TEST(Ledger, ClosesOnlyWhenEveryPieceIsExhausted) {
  Ledger ledger;
  ASSERT_EQ(Lend(ledger), Stretch{});
  EXPECT_FALSE(ledger.closed());
  ASSERT_TRUE(ledger.Settle({}, WalkTo({{{0}}, {{3, 1}}})).ok());
  ASSERT_EQ(Lend(ledger), (Stretch{{0}, {3, 1}}));
  ASSERT_EQ(Lend(ledger), (Stretch{{3, 1}, {}}));
  ASSERT_TRUE(ledger.Settle({3, 1}, WalkTo({})).ok());
  ledger.Return({0});
  EXPECT_FALSE(ledger.closed());
  ASSERT_TRUE(Lend(ledger));
  ASSERT_TRUE(ledger.Settle({0}, WalkTo({})).ok());
  EXPECT_TRUE(ledger.closed());
  EXPECT_EQ(ledger.tally(), (Tally{3, 21, 0}));
}

TEST(Ledger, RejectsReportsThatDoNotFit) {
  Ledger ledger =
      Ledger::Restore({{{}, {.to = {2}, .closed = true}}, {{2}, {.to = {5}}}, {{5}, {}}}).value();
  EXPECT_FALSE(ledger.Settle({2}, WalkTo({})).ok());  // Not lent.
  ASSERT_TRUE(Lend(ledger));
  for (const Ledger::Walk& walk : {WalkTo({}, {}), WalkTo({{{2}}}), WalkTo({{{1}}}),
                                   WalkTo({{{5}}}), WalkTo({{{4}}, {{3}}})}) {
    EXPECT_FALSE(ledger.Settle({2}, walk).ok());
  }
  EXPECT_TRUE(ledger.Settle({2}, WalkTo({})).ok());
  EXPECT_FALSE(ledger.Settle({2}, WalkTo({})).ok());  // Repeated.
}

TEST(Ledger, StaysSmallAndShowsAnyMissingEntry) {
  Ledger ledger;
  for (int next = 1; const std::optional<Stretch> stretch = Lend(ledger); ++next) {
    const std::vector<Ledger::Piece> rest(next < 5000 ? 1 : 0, {{next}});
    ASSERT_TRUE(ledger.Settle(stretch->from, WalkTo(rest, kOneNode, next)).ok());
  }
  EXPECT_LE(ledger.entries().size(), 128);
  EXPECT_EQ(Ledger::Restore(ledger.entries()).value().tally().nodes, 5000);
  for (const auto& [from, entry] : ledger.entries()) {
    Ledger::Entries fewer = ledger.entries();
    fewer.erase(from);
    EXPECT_FALSE(Ledger::Restore(fewer).ok());
  }
}

TEST(Ledger, AThirdWalkDecides) {
  Ledger ledger;
  ASSERT_TRUE(Lend(ledger, 1));
  ASSERT_TRUE(ledger.Settle({}, WalkTo({}), true).ok());
  EXPECT_FALSE(Lend(ledger, 1));
  ASSERT_TRUE(Lend(ledger, 3));
  EXPECT_TRUE(ledger.Settle({}, WalkTo({{{0}}}, kOneNode, 3)).value().empty());
  EXPECT_EQ(ledger.disputed(), 1);
  EXPECT_FALSE(Lend(ledger, 3) || ledger.Lend(1, true));
  // After a restart the walks are gone, and still no one worker can close it.
  Ledger restored = Ledger::Restore(ledger.entries()).value();
  ASSERT_TRUE(restored.Lend(1, true) && restored.Settle({}, WalkTo({})).ok());
  EXPECT_FALSE(restored.closed() || restored.Lend(1, true));

  ASSERT_TRUE(Lend(ledger, 5));
  EXPECT_EQ(ledger.Settle({}, WalkTo({{{0}}}, kOneNode, 5)).value(), std::vector<WorkerTag>{1});
  EXPECT_EQ(ledger.entries().at({}).workers, (std::vector<WorkerTag>{3, 5}));
  EXPECT_FALSE(ledger.closed());
}

TEST(Ledger, SetsAsideAnEntryThatKeepsFailing) {
  Ledger ledger;
  int loans = 0;
  for (; Lend(ledger); ++loans) ledger.Return({});
  EXPECT_EQ(loans, Ledger::kMostFailures);
  EXPECT_TRUE(ledger.is_stuck());
  EXPECT_FALSE(ledger.closed());
}

}  // namespace
}  // namespace qclift
