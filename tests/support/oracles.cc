#include "tests/support/oracles.h"

#include <algorithm>
#include <fstream>
#include <map>
#include <set>

#include "common/formats/code_file.h"
#include "common/problem/checker.h"
#include "common/support/text.h"

namespace qclift {
namespace {

bool IsLets(const TannerGraph& graph, const std::vector<int>& set) {
  std::map<int, int> members_on;
  for (const int variable : set) {
    for (const int check : graph.ChecksOf(variable)) {
      if (++members_on[check] > 2) return false;
    }
  }
  for (const int variable : set) {
    const auto is_even = [&](int check) { return members_on[check] == 2; };
    if (std::ranges::count_if(graph.ChecksOf(variable), is_even) < 2) return false;
  }
  std::vector<int> reached = {set.front()};
  for (size_t at = 0; at < reached.size(); ++at) {
    for (const int check : graph.ChecksOf(reached[at])) {
      for (const int other : graph.VariablesOf(check)) {
        if (std::ranges::count(set, other) > std::ranges::count(reached, other)) {
          reached.push_back(other);
        }
      }
    }
  }
  return reached.size() == set.size();
}

void AddEveryLets(const TannerGraph& graph, int room, std::vector<int>& set,
                  std::vector<std::vector<int>>& found) {
  if (!set.empty() && IsLets(graph, set)) found.push_back(set);
  for (int v = set.empty() ? 0 : set.back() + 1; room > 0 && v < graph.variables(); ++v) {
    set.push_back(v);
    AddEveryLets(graph, room - 1, set, found);
    set.pop_back();
  }
}

void FillColumns(const Problem& problem, ExponentMatrix& matrix, int column, int least_point,
                 const std::function<void(const ExponentMatrix&)>& visit) {
  if (FindViolation(TannerGraph(matrix.Corner(matrix.rows, column)), problem.girth,
                    problem.target)) {
    return;
  }
  if (column == matrix.columns) {
    visit(matrix);
    return;
  }
  for (int point = least_point;; ++point) {
    int rest = point;
    for (int row = matrix.rows - 1; row > 0; --row, rest /= matrix.lift) {
      matrix.at(row, column) = rest % matrix.lift;
    }
    if (rest > 0) return;
    FillColumns(problem, matrix, column + 1, point + 1, visit);
  }
}

}  // namespace

Problem ProblemOf(int rows, int columns, int girth, std::initializer_list<SetClass> ranges) {
  return {{rows, columns}, girth, {.ranges = ranges}};
}

Code PublishedCode(const std::string& name) {
  return ReadCodeFile(QCLIFT_TEST_DATA "/codes/" + name + ".qc").value().code;
}

std::vector<std::vector<std::string>> DataTable(const std::string& name) {
  std::ifstream file(QCLIFT_TEST_DATA "/" + name);
  std::vector<std::vector<std::string>> rows;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    const auto cells = Split(line, "\t");
    rows.emplace_back(cells.begin(), cells.end());
  }
  return rows;
}

ExponentMatrix RandomMatrix(int rows, int columns, int lift, Random& random) {
  auto matrix = ExponentMatrix::Filled(lift, rows, columns, 0);
  for (int& shift : matrix.shifts) shift = random.Below(lift);
  return matrix;
}

ExponentMatrix RandomMatrixOfGirth(int rows, int columns, int lift, int girth, Random& random) {
  ExponentMatrix matrix = RandomMatrix(rows, columns, lift, random);
  int done = 1;
  for (int tries = 0; done < columns && tries < 300; ++tries) {
    for (int row = 0; row < rows; ++row) matrix.at(row, done) = random.Below(lift);
    if (!ShortestCycle(TannerGraph(matrix.Corner(rows, done + 1)), girth)) ++done;
  }
  return matrix.Corner(rows, done);
}

Base RandomProtograph(int most_free, Random& random) {
  Base base{2 + random.Below(3), 3 + random.Below(3)};
  const int fixed_below = random.Below(2) == 0 ? 1 : 20;
  for (int index = 0; index < base.rows * base.columns; ++index) {
    base.entries.push_back(index == 0 || random.Below(4) == 0 ? -1 : random.Below(fixed_below));
  }
  for (int free = 0; free < most_free; ++free) {
    base.entries[1 + random.Below((base.rows * base.columns) - 1)] = Base::kFree;
  }
  return base;
}

Code RandomCode(int most_length, Random& random) {
  Code code{.lift = 1 + random.Below(6)};
  code.block_columns = std::max(2, (most_length / code.lift) - random.Below(2));
  code.block_rows = std::max(2, code.block_columns * (5 + random.Below(5)) / 10);
  std::set<Circulant> circulants;
  for (int column = 0; column < code.block_columns; ++column) {
    for (int degree = random.Below(8) == 0 ? random.Below(2) : 2 + random.Below(3); degree > 0;
         --degree) {
      circulants.insert({random.Below(code.block_rows), column, random.Below(code.lift)});
    }
  }
  code.circulants.assign(circulants.begin(), circulants.end());
  return code;
}

std::vector<std::vector<int>> EveryLets(const TannerGraph& graph, int most_size) {
  std::vector<int> set;
  std::vector<std::vector<int>> found;
  AddEveryLets(graph, most_size, set, found);
  return found;
}

void ForEverySolution(const Problem& problem, int lift,
                      const std::function<void(const ExponentMatrix&)>& visit) {
  auto matrix = ExponentMatrix::Filled(lift, problem.base.rows, problem.base.columns, 0);
  FillColumns(problem, matrix, 1, 1, visit);
}

}  // namespace qclift
