#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "common/analysis/bit_walk.h"
#include "common/analysis/distance/distance.h"
#include "common/analysis/edge_girths.h"
#include "common/analysis/rank.h"
#include "common/checker/lets_walk.h"
#include "common/checker/shortest_cycle.h"
#include "common/problem/parse.h"
#include "common/support/instruction_set.h"
#include "common/support/text.h"
#include "tests/support/in_place.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

Census CensusOf(const Code& code, SetClass range, int threads) {
  Crew crew(threads);
  return TakeCensus(TannerGraph(code), {{.ranges = {range}}, true, true}, crew).value();
}

// How many variables of the set each check meets.
std::vector<int> MembersOn(const TannerGraph& graph, const std::vector<int>& set) {
  std::vector<int> members(graph.checks());
  for (const int variable : set) {
    for (const int check : graph.ChecksOf(variable)) ++members[check];
  }
  return members;
}

bool IsCodeword(const TannerGraph& graph, const std::vector<int>& ones) {
  return std::ranges::all_of(MembersOn(graph, ones), [](int members) { return members % 2 == 0; });
}

SetCount CountByDefinition(const TannerGraph& graph, const std::vector<int>& set) {
  const std::vector<int> members = MembersOn(graph, set);
  SetCount count{1, 1, 1};
  for (int v = 0; v < graph.variables(); ++v) {
    const auto odd =
        std::ranges::count_if(graph.ChecksOf(v), [&](int c) { return members[c] == 1; });
    if (odd == 0 || 2 * odd < graph.Degree(v)) continue;
    count.fully_absorbing = 0;
    if (std::ranges::count(set, v) > 0) count.absorbing = 0;
  }
  return count;
}

TEST(Census, ListsWhatBruteForceFinds) {
  Random random(1);
  int short_orbits = 0;
  for (int round = 0; round < 200; ++round) {
    const Code code = RandomCode(16, random);
    const TannerGraph graph(code);
    const SetClass range{2 + random.Below(5), random.Below(8)};
    std::multiset<std::vector<int>> expected;
    std::map<SetClass, SetCount> classes;
    std::map<SetClass, std::map<std::string, SetCount>> structures;
    for (const std::vector<int>& set : EveryLets(graph, range.a)) {
      const Structure structure = StructureOf(graph, set);
      if (structure.Class().b > range.b) continue;
      expected.insert(set);
      classes[structure.Class()] += CountByDefinition(graph, set);
      structures[structure.Class()][IdOf(structure)] += CountByDefinition(graph, set);
    }
    const Census census = CensusOf(code, range, 1 + (round % 3));
    std::multiset<std::vector<int>> listed;
    for (const SetOrbit& orbit : census.orbits) {
      for (int shift = 0; shift < orbit.size; ++shift) {
        listed.insert(orbit.Shifted(shift, code.lift));
      }
      short_orbits += orbit.size < code.lift ? 1 : 0;
    }
    ASSERT_EQ(listed, expected) << round;
    ASSERT_EQ(census.classes, classes) << round;
    ASSERT_EQ(census.structures, structures) << round;
  }
  EXPECT_GT(short_orbits, 20);
}

struct Collector final : LetsVisitor {
  bool Found(std::span<const int> variables, int odd) override {
    sets.emplace(odd, std::set(variables.begin(), variables.end()));
    return true;
  }
  std::multiset<std::pair<int, std::set<int>>> sets;
};

TEST(BitWalk, MeetsTheSetsThatLetsWalkMeets) {
  Random random(4);
  size_t sets = 0;
  const std::vector<std::string> instruction_sets = InstructionSets();
  for (int round = 0; round < 120; ++round) {
    UseInstructionSet(instruction_sets[round % instruction_sets.size()]);
    const int rows = 3 + random.Below(5);
    ExponentMatrix matrix = RandomMatrixOfGirth(rows, 5, 7 + random.Below(round % 4 == 0 ? 70 : 12),
                                                round % 7 == 0 ? 8 : 6, random);
    for (int& shift : matrix.shifts) {
      shift = random.Below(rows) < rows - 3 - (round % 2) ? -1 : shift;
    }
    const TannerGraph graph(matrix);
    const int girth = GirthOf(graph).value_or(6);
    std::vector<int> most_odd(5 + random.Below(4));
    for (int& odd : most_odd) odd = random.Below(8) - 1;
    Collector slow;
    Collector fast;
    LetsWalk(graph, girth, most_odd).Run(slow);
    RunBitWalk(graph, girth, most_odd, fast);
    ASSERT_EQ(fast.sets, slow.sets) << round;
    sets += slow.sets.size();
  }
  UseInstructionSet("");
  EXPECT_GT(sets, 5000);
}

TEST(Census, HasTheKnownCounts) {
  for (const std::vector<std::string>& row : DataTable("census.tsv")) {
    const Code code = PublishedCode(row[0]);

    const Analysis analysis =
        AnalysisOf(code, {.census = {{.ranges = {ParseSetClass(row[2]).value()}}}, .threads = 2});
    std::string counts;
    for (const auto& [set_class, count] : analysis.census->classes) {
      counts += fmt::format("{},{}={} ", set_class.a, set_class.b, count.sets);
    }
    EXPECT_EQ(counts.empty() ? "-" : Trim(counts), row[3]) << row[0];
    EXPECT_EQ(analysis.girth, ParseInteger(row[1])) << row[0];
  }
}

TEST(Census, SplitsAClassByStructure) {
  const Census census = CensusOf(PublishedCode("diouf_3x5_31"), {6, 4}, 1);
  std::map<std::string, int64_t> by_cycles;
  for (const auto& [id, count] : census.structures.at({6, 4})) {
    by_cycles[DescribeInventory(CycleInventory(ParseStructureId(id).value()))] = count.sets;
  }
  EXPECT_EQ(by_cycles, (std::map<std::string, int64_t>{{"8^2 12", 434}, {"8 10^2", 620}}));
}

// Meets each cycle from each of its variables, in both directions.
struct PlainCycleCount {
  const TannerGraph& graph;
  std::vector<int> variables;
  std::vector<int> checks;
  std::map<std::tuple<int, int, int>, int64_t> leaving;  // By length, variable and check.
  std::map<std::pair<int, int>, int64_t> by_ace;         // By length and ACE.

  void Extend(int variable, int ace) {
    variables.push_back(variable);
    ace += graph.Degree(variable) - 2;
    for (const int check : graph.ChecksOf(variable)) {
      if (std::ranges::count(checks, check) > 0) continue;
      checks.push_back(check);
      for (const int next : graph.VariablesOf(check)) {
        const int length = 2 * static_cast<int>(checks.size());
        if (next == variables[0] && length > 2) {
          ++leaving[{length, next, checks[0]}];
          ++by_ace[{length, ace}];
        }
        if (length < 10 && std::ranges::count(variables, next) == 0) Extend(next, ace);
      }
      checks.pop_back();
    }
    variables.pop_back();
  }
};

TEST(Cycles, AgreeWithBruteForce) {
  Random random(2);
  int64_t seen = 0;
  for (int round = 0; round < 100; ++round) {
    const Code code = RandomCode(12, random);
    const TannerGraph graph(code);
    PlainCycleCount plain{graph};
    for (int v = 0; v < graph.variables(); ++v) plain.Extend(v, 0);
    Crew crew(1 + (round % 2));
    std::vector<int> local_girths(code.block_columns);
    const auto counts = CountCycles(code, 10, crew);
    for (const CycleCount& cycles : *counts) {
      for (int ace = 0; ace < 12; ++ace) {
        ASSERT_EQ(cycles.by_ace.contains(ace) ? cycles.by_ace.at(ace) : 0,
                  (plain.by_ace[{cycles.length, ace}] / cycles.length));
      }
      for (size_t i = 0; i < code.circulants.size(); ++i) {
        const auto [row, column, shift] = code.circulants[i];
        ASSERT_EQ(cycles.through_edge[i],
                  (plain.leaving[{cycles.length, (column * code.lift) + shift, row * code.lift}]));
        if (local_girths[column] == 0 && cycles.through_edge[i] > 0) {
          local_girths[column] = cycles.length;
        }
      }
      for (const auto* through : {&cycles.through_variable, &cycles.through_check}) {
        ASSERT_EQ(std::reduce(through->begin(), through->end()) * code.lift,
                  cycles.count * cycles.length / 2);
      }
      seen += cycles.count;
    }
    std::vector<int> found = NodeGirths(code, EdgeGirthsOf(code), &Circulant::column);
    std::ranges::replace_if(found, [](int girth) { return girth > 10; }, 0);
    ASSERT_EQ(found, local_girths) << round;
  }
  EXPECT_GT(seen, 1000);
}

TEST(Cycles, HaveTheKnownCounts) {
  const auto counts = [](const char* name, int longest) {
    std::vector<int64_t> list;
    const Analysis analysis = AnalysisOf(PublishedCode(name), {.longest_cycle = longest});
    list.reserve(analysis.cycles.size());
    for (const CycleCount& cycles : analysis.cycles) list.push_back(cycles.count);
    return list;
  };
  EXPECT_EQ(counts("tanner_3x5_31", 12), (std::vector<int64_t>{465, 3720, 22630}));
  EXPECT_EQ(counts("diouf_3x5_31", 10), (std::vector<int64_t>{527, 3689}));
  EXPECT_EQ(counts("diouf_4x6_7", 8), (std::vector<int64_t>{672, 7308}));
}

TEST(RankAndDistance, AgreeWithAListOfAllCodewords) {
  Random random(3);
  Crew crew;
  for (int round = 0; round < 150; ++round) {
    const TannerGraph graph(RandomCode(12, random));
    int codewords = 1;
    size_t least = 0;
    for (int word = 1; word < 1 << graph.variables(); ++word) {
      std::vector<int> ones;
      for (int v = 0; v < graph.variables(); ++v) {
        if ((word >> v & 1) != 0) ones.push_back(v);
      }
      if (!IsCodeword(graph, ones)) continue;
      if (++codewords == 2 || ones.size() < least) least = ones.size();
    }
    ASSERT_EQ(1 << (graph.variables() - RankOf(graph).value()), codewords) << round;
    const std::vector<int> found = FindLightCodeword(graph, 300, 1, crew).value();
    ASSERT_TRUE(IsCodeword(graph, found));
    ASSERT_EQ(found.size(), least) << round;
  }
}

TEST(RankAndDistance, AreThoseOfTheTannerCode) {
  const TannerGraph graph(PublishedCode("tanner_3x5_31"));
  EXPECT_EQ(RankOf(graph).value(), 91);
  Crew crew(2);
  const std::vector<int> found = FindLightCodeword(graph, 20000, 1, crew).value();
  EXPECT_EQ(found.size(), 20);
  EXPECT_TRUE(IsCodeword(graph, found));
}

TEST(Rank, IsThatOfAnArrayCode) {
  // With m rows of prime size p, the rank is mp - m + 1. Its dense core spans several words.
  auto matrix = ExponentMatrix::Filled(101, 9, 101, 0);
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) matrix.at(i, j) = i * j % 101;
  }
  EXPECT_EQ(RankOf(TannerGraph(matrix)).value(), (9 * 101) - 8);
}

}  // namespace
}  // namespace qclift
