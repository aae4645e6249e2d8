#include "common/code/tanner_graph.h"

#include <algorithm>
#include <numeric>

#include "common/support/modular.h"

namespace qclift {

TannerGraph::TannerGraph(const Code& code) : lift_(code.lift) {
  const auto for_each_edge = [&](auto visit) {
    for (const Circulant& circulant : code.circulants) {
      for (int k = 0; k < lift_; ++k) {
        visit((circulant.column * lift_) + AddMod(k, circulant.shift, lift_),
              (circulant.row * lift_) + k);
      }
    }
  };
  checks_of_.starts.assign(code.length() + 1, 0);
  variables_of_.starts.assign(code.checks() + 1, 0);
  for_each_edge([&](int variable, int check) {
    ++checks_of_.starts[variable + 1];
    ++variables_of_.starts[check + 1];
  });
  for (Lists* lists : {&checks_of_, &variables_of_}) {
    std::partial_sum(lists->starts.begin(), lists->starts.end(), lists->starts.begin());
    lists->items.resize(lists->starts.back());
  }
  std::vector<int> next_of_variable = checks_of_.starts;
  std::vector<int> next_of_check = variables_of_.starts;
  for_each_edge([&](int variable, int check) {
    checks_of_.items[next_of_variable[variable]++] = check;
    variables_of_.items[next_of_check[check]++] = variable;
  });
}

int TannerGraph::MaxDegree() const {
  int most = 0;
  for (int v = 0; v < variables(); v += lift_) most = std::max(most, Degree(v));
  return most;
}

}  // namespace qclift
