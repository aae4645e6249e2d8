// What symmetry, layering and vectors each give the prover, on one thread.

#include <fmt/core.h>

#include <cstdint>
#include <cstdio>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "common/code/matrix_class.h"
#include "common/problem/checker.h"
#include "common/problem/plans.h"
#include "common/support/clock.h"
#include "common/support/instruction_set.h"
#include "tests/support/oracles.h"
#include "worker/columns/layered_search.h"
#include "worker/families/methods.h"
#include "worker/prover/tree_walk.h"

namespace qclift {
namespace {

double SecondsFor(const std::function<void()>& work) {
  const Clock::time_point start = Clock::now();
  work();
  return SecondsSince(start);
}

Walked WalkAll(const Problem& problem, int lift) {
  return TreeWalk(MakeTree(problem, lift, StopFlag::Never()).value(), StopFlag::Never())
      .Run({})
      .value();
}

std::string SymmetryLine(const Problem& problem, int lift) {
  const Walked walked = WalkAll(problem, lift);
  std::map<std::vector<int>, int64_t> sizes;
  for (const ExponentMatrix& matrix : walked.solutions) {
    sizes[ClassOf(matrix).representative.shifts] = ClassOf(matrix).size;
  }
  int64_t all = 0;
  for (const auto& [shifts, size] : sizes) all += size;
  return fmt::format("Symmetry, {} at {}: it meets {} of {} normalised solutions\n",
                     problem.Describe(), lift, walked.solutions.size(), all);
}

std::string LayeringLine(const Problem& problem, int lift) {
  const auto plan = PlanFor(problem).value();
  const auto test = LayeredTest::Make(*plan, lift, StopFlag::Never());
  Random random(1);
  double layered = 0;
  double plain = 0;
  for (int round = 0; round < 1000; ++round) {
    const ExponentMatrix matrix = RandomMatrixOfGirth(3, 4, lift, problem.girth, random);
    layered += SecondsFor([&] {
      for (int j = 0; j < matrix.columns; ++j) {
        Column column{};
        for (int i = 0; i < matrix.rows; ++i) column[i] = static_cast<int16_t>(matrix.at(i, j));
        test->SetLast(j, column);
      }
      test->Passes(nullptr);
    });
    plain += SecondsFor([&] { FindViolation(TannerGraph(matrix), problem.girth, problem.target); });
  }
  return fmt::format("Layering, four columns of {} at {}: {:.0f} times the checker's speed\n",
                     problem.Describe(), lift, plain / layered);
}

std::string VectorsLine(const Problem& problem, int lift) {
  std::string line = fmt::format("Vectors, {} at {}:", problem.Describe(), lift);
  for (const std::string& name : InstructionSets()) {
    UseInstructionSet(name);
    line += fmt::format(" {} {:.2f} s;", name, SecondsFor([&] { WalkAll(problem, lift); }));
  }
  UseInstructionSet("");
  return line + "\n";
}

}  // namespace

std::string Contributions() {
  return SymmetryLine(ProblemOf(3, 6, 8, {{6, 3}}), 24) +
         LayeringLine(ProblemOf(3, 5, 8, {{12, 3}}), 36) + VectorsLine(ProblemOf(3, 10, 8), 32) +
         VectorsLine(ProblemOf(3, 5, 8, {{10, 3}}), 30);
}

}  // namespace qclift

int main() { std::fputs(qclift::Contributions().c_str(), stdout); }
