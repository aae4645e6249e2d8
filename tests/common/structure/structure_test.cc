#include <algorithm>
#include <numeric>
#include <set>

#include <gtest/gtest.h>

#include "common/structure/catalogue.h"
#include "common/support/random.h"

namespace qclift {
namespace {

// Can occur in a QC code, can occur in any code, must be targeted.
std::vector<int64_t> Counts(int degree, int girth, SetClass range) {
  const auto catalogue = CatalogueOf(degree, girth, {.ranges = {range}}).value();
  return {std::ranges::count_if(catalogue->entries, &CatalogueEntry::quasi_cyclic),
          std::ssize(catalogue->entries), std::ssize(catalogue->LeastTargets())};
}

TEST(Catalogue, HasTheKnownCounts) {
  EXPECT_EQ(Counts(3, 8, {12, 3}), (std::vector<int64_t>{390, 426, 73}));
  EXPECT_EQ(Counts(3, 6, {11, 2}), (std::vector<int64_t>{152, 302, 98}));
  EXPECT_EQ(Counts(4, 6, {8, 5}), (std::vector<int64_t>{196, 220, 59}));
}

TEST(Catalogue, CountsConnectedCubicGraphs) {
  // There are 1, 2, 5 and 19 on 4, 6, 8 and 10 nodes. Two on 10 nodes have no 3-edge-colouring.
  EXPECT_EQ(Counts(3, 6, {10, 0}), (std::vector<int64_t>{25, 27, 25}));
}

TEST(Catalogue, RefusesWhatIsPastTheLimit) {
  EXPECT_TRUE(absl::IsOutOfRange(CatalogueOf(6, 6, {.ranges = {{20, 4}}}).status()));
}

TEST(StructureId, NeverChanges) {
  const auto catalogue = CatalogueOf(3, 8, {.ranges = {{5, 3}, {4, 4}}}).value();
  ASSERT_EQ(catalogue->entries.size(), 2);
  EXPECT_EQ(catalogue->entries[0].id, "4.4-bc.d.d");
  EXPECT_EQ(catalogue->entries[1].id, "5.3-bcd.e.e.e");
  EXPECT_EQ(IdOf({{4, 2}, {{0, 1}, {1, 0}}}), "2.2-bb-2.4");
}

TEST(StructureId, IsEqualExactlyForIsomorphicStructures) {
  Random random(1);
  std::set<std::string> ids;
  const auto catalogue = CatalogueOf(4, 6, {.ranges = {{8, 5}}}).value();
  for (const CatalogueEntry& entry : catalogue->entries) {
    Structure structure = ParseStructureId(entry.id).value();
    std::vector<int> renamed(entry.set_class.a);
    std::iota(renamed.begin(), renamed.end(), 0);
    random.Shuffle(renamed);
    for (auto& [u, v] : structure.edges) std::tie(u, v) = std::pair(renamed[u], renamed[v]);
    EXPECT_EQ(IdOf(structure), entry.id);
    ids.insert(entry.id);
  }
  EXPECT_EQ(ids.size(), 220);
}

TEST(StructureId, RejectsNonsense) {
  for (const char* id : {"", "4.4", "4.4-bc.d.z", "4.5-bc.d.d", "4.6-b.c.d", "99.0-b",
                         "4.4-bc.d.d-3.3", "6.6-bc.c..ef.f", "4.4-ab.d.d", "x.y-bc"}) {
    EXPECT_FALSE(ParseStructureId(id).ok()) << id;
  }
}

TEST(CycleInventory, CountsEachCycleOnce) {
  const auto inventory = [](const char* id) {
    return DescribeInventory(CycleInventory(ParseStructureId(id).value()));
  };
  EXPECT_EQ(inventory("5.3-bcd.e.e.e"), "8^3");
  EXPECT_EQ(inventory("4.0-bcd.cd.d"), "6^4 8^3");
  EXPECT_EQ(inventory("2.0-bbb"), "4^3");
}

}  // namespace
}  // namespace qclift
