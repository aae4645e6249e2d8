// Slow and obvious ways to get the answers that the product gets quickly, and random inputs for
// both.
#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/problem/problem.h"
#include "common/support/random.h"

namespace qclift {

Problem ProblemOf(int rows, int columns, int girth, std::initializer_list<SetClass> ranges = {});

// From tests/data/codes.
Code PublishedCode(const std::string& name);
// The rows of a table in tests/data, without its heading.
std::vector<std::vector<std::string>> DataTable(const std::string& name);

ExponentMatrix RandomMatrix(int rows, int columns, int lift, Random& random);
// By trying random columns one at a time. It may come out with fewer columns.
ExponentMatrix RandomMatrixOfGirth(int rows, int columns, int lift, int girth, Random& random);
// With zero blocks and fixed shifts, and at most that many free entries.
Base RandomProtograph(int most_free, Random& random);
// Irregular, with zero blocks, multi-edge blocks and short cycles.
Code RandomCode(int most_length, Random& random);

// Looks at every subset of at most that many variables, and keeps the LETSs, each in order.
std::vector<std::vector<int>> EveryLets(const TannerGraph& graph, int most_size);

// Visits every solution with a zero first row and column and its columns in increasing order. It
// uses the checker, and no other symmetry.
void ForEverySolution(const Problem& problem, int lift,
                      const std::function<void(const ExponentMatrix&)>& visit);

}  // namespace qclift
