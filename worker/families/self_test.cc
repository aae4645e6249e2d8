#include "worker/families/self_test.h"

#include <memory>
#include <utility>

#include "common/problem/family.h"
#include "common/problem/plans.h"
#include "worker/families/methods.h"
#include "worker/prover/tree_walk.h"

namespace qclift {

uint64_t MeasureEngineSignature() {
  static const uint64_t signature = [] {
    const StopFlag& never = StopFlag::Never();
    uint64_t hash = kEngineVersion;
    constexpr int kFree = Base::kFree;
    const Base protograph{3, 4, {-1, kFree, kFree, 1, kFree, kFree, kFree, 0, kFree, kFree, -1, 0}};
    // A small tree for each kind of tree, of constraint and of kernel.
    for (const auto& [problem, lift] : std::initializer_list<std::pair<Problem, int>>{
             {{{3, 6}, 8}, 17},
             {{{3, 4}, 10}, 29},
             {{{3, 5}, 8, {.ranges = {{7, 3}}}}, 17},
             {{{4, 5}, 6, {.ranges = {{5, 5}}}}, 6},
             {{.base = {3, 4}, .girth = 6, .distance = 8}, 6},
             {{protograph, 8, {.ranges = {{5, 1}}}}, 5},
             {{.base = {2, 3}, .girth = 8, .prelift = 2}, 2},
             {{.base = {3, 4}, .girth = 8, .coupling = Coupling::kTimeInvariant}, 3},
             {TapsProblem(4, false), 14}}) {
      TreeWalk walk(MakeTree(problem, lift, never).value(), never);
      hash = Mix(Mix(hash, TreeSignature(problem).value()), walk.Run({}).value().tally.digest);
    }
    return hash;
  }();
  return signature;
}

}  // namespace qclift
