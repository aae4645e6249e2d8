#include "worker/construction/local_sets.h"

#include <vector>

#include "common/analysis/bit_walk.h"

namespace qclift {
namespace {

constexpr int kEveryRoot = -1;

// The walk starts from variable 0, so the root trades numbers with that.
class RootedVisitor final : public LetsVisitor {
 public:
  RootedVisitor(int root, const Target& sets, const StopFlag& stop, const SetFound& found)
      : root_(root), sets_(sets), stop_(stop), found_(found) {}

  int Traded(int variable) const {
    if (root_ == kEveryRoot) return variable;
    return variable == 0 ? root_ : (variable == root_ ? 0 : variable);
  }

  bool Enters(std::span<const int> variables) override {
    return (variables[0] == 0 || root_ == kEveryRoot) && !stop_.raised();
  }

  bool Found(std::span<const int> variables, int odd) override {
    const SetClass set_class{static_cast<int>(variables.size()), odd};
    if (!sets_.CoversClass(set_class)) return true;
    set_.clear();
    for (const int variable : variables) set_.push_back(Traded(variable));
    return found_(set_, set_class);
  }

 private:
  int root_;
  const Target& sets_;
  const StopFlag& stop_;
  const SetFound& found_;
  std::vector<int> set_;
};

}  // namespace

bool ForEachSetThrough(const EditableGraph& graph, int variable, int girth, const Target& sets,
                       const StopFlag& stop, const SetFound& found) {
  RootedVisitor visitor(variable, sets, stop, found);
  Code code = graph.ToCode();
  for (Circulant& one : code.circulants) one.column = visitor.Traded(one.column);
  return RunBitWalk(TannerGraph(code), girth, sets.MostOddChecksBySize(), visitor) &&
         !stop.raised();
}

bool ForEachSet(const EditableGraph& graph, int girth, const Target& sets, const StopFlag& stop,
                const SetFound& found) {
  return ForEachSetThrough(graph, kEveryRoot, girth, sets, stop, found);
}

}  // namespace qclift
