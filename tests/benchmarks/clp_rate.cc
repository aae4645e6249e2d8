// The LP decoders' own simplex beside COIN-OR's Clp, on the same frames and with the same cuts.
//
//   clp_rate FILE SIGMA FRAMES ROUNDS
//
// With ROUNDS 0 it is plain LP decoding, and else ACG-ALP. It prints, as JSON, each solver's errors
// and processor seconds, and the frames on which they disagree.
#include <fmt/core.h>
#include <ClpSimplex.hpp>

#include <algorithm>
#include <ctime>
#include <span>
#include <string>
#include <vector>

#include "common/channel/decoding/lp_decoder.h"
#include "common/channel/decoding/receiver.h"
#include "common/channel/lp/row_sums.h"
#include "common/formats/code_file.h"

namespace qclift {
namespace {

// Returns whether any of the checks gave a cut.
bool AddCuts(const ParityChecks& checks, std::span<const double> x, ClpSimplex& model) {
  std::vector<CoinBigIndex> starts = {0};
  std::vector<int> columns;
  std::vector<double> signs;
  std::vector<double> least;
  for (const std::vector<int>& check : checks) {
    if (CutDepth(check, x) <= kLpTolerance) continue;
    const bool odd = std::ranges::count_if(check, [&](int v) { return x[v] > 0.5; }) % 2 != 0;
    const int turned = odd ? -1 : std::ranges::max(check, {}, [&](int v) { return DoubtOf(x[v]); });
    least.push_back(1);
    for (const int v : check) {
      const bool one = (x[v] > 0.5) != (v == turned);
      columns.push_back(v);
      signs.push_back(one ? -1 : 1);
      least.back() -= one ? 1 : 0;
    }
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
  }
  if (least.empty()) return false;
  const std::vector<double> most(least.size(), COIN_DBL_MAX);
  model.addRows(static_cast<int>(least.size()), least.data(), most.data(), starts.data(),
                columns.data(), signs.data());
  return true;
}

void DropSlackRows(ClpSimplex& model) {
  std::vector<int> slack;
  for (int row = 0; row < model.numberRows(); ++row) {
    if (model.getRowStatus(row) == ClpSimplex::basic) slack.push_back(row);
  }
  model.deleteRows(static_cast<int>(slack.size()), slack.data());
}

std::vector<double> DecodeWithClp(const ParityChecks& checks, std::span<const float> llrs,
                                  int rounds) {
  const auto bits = static_cast<int>(llrs.size());
  ClpSimplex model;
  model.setLogLevel(0);
  model.scaling(0);
  model.resize(0, bits);
  std::vector<double> x(bits);
  for (int v = 0; v < bits; ++v) {
    model.setColumnBounds(v, 0, 1);
    model.setObjectiveCoefficient(v, llrs[v]);
    x[v] = llrs[v] < 0 ? 1 : 0;
  }
  while (true) {
    if (!AddCuts(checks, x, model)) {
      if (rounds-- == 0 ||
          std::ranges::all_of(x, [](double one) { return DoubtOf(one) < kLpTolerance; })) {
        return x;
      }
      DropSlackRows(model);
      if (!AddCuts(CuttingRows(checks, x), x, model)) return x;
    }
    model.dual();
    std::copy_n(model.primalColumnSolution(), bits, x.begin());
  }
}

void Compare(const Experiment& experiment, int frames, int rounds) {
  const TannerGraph graph(experiment.code);
  ParityChecks checks;
  for (int check = 0; check < graph.checks(); ++check) {
    checks.emplace_back(graph.VariablesOf(check).begin(), graph.VariablesOf(check).end());
  }
  Receiver receiver(experiment);
  LpDecoding ours(graph, LpMethod::kAcgAlp, rounds);
  int errors[2] = {};
  double seconds[2] = {};
  int differences = 0;
  for (int frame = 0; frame < frames; ++frame) {
    const std::span<const float> llrs = receiver.Receive(frame, nullptr);
    bool failed[2];
    for (const int side : {0, 1}) {
      const std::clock_t start = std::clock();
      failed[side] =
          kLpTolerance < (side == 0 ? std::ranges::max(ours.Decode(llrs, frame, StopFlag::Never()))
                                    : std::ranges::max(DecodeWithClp(checks, llrs, rounds)));
      seconds[side] += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
      errors[side] += failed[side] ? 1 : 0;
    }
    differences += failed[0] != failed[1] ? 1 : 0;
  }
  fmt::print(R"({{"errors": [{}, {}], "seconds": [{}, {}], "differences": {}}})"
             "\n",
             errors[0], errors[1], seconds[0], seconds[1], differences);
}

}  // namespace
}  // namespace qclift

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  qclift::Compare({.code = qclift::ReadCodeFile(argv[1]).value().code, .sigma = std::stod(argv[2])},
                  std::stoi(argv[3]), std::stoi(argv[4]));
}
