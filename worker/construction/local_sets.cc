#include "worker/construction/local_sets.h"

#include "worker/entries/column_sets.h"

namespace qclift {
namespace {

bool ForEachSetOf(const EditableGraph& graph, const SetWalk& walk, const Target& sets,
                  const StopFlag& stop, const SetFound& found) {
  Code code = graph.ToCode();
  for (Circulant& one : code.circulants) {
    if (one.column == 0 || one.column == walk.column) one.column = walk.column - one.column;
  }
  bool go_on = true;
  VisitSets(TannerGraph(code), walk, sets, stop, [&](const SetMet& set) {
    return go_on = !sets.CoversClass(set.set_class) || found(set.Variables(), set.set_class);
  });
  return go_on && !stop.raised();
}

}  // namespace

bool ForEachSetThrough(const EditableGraph& graph, int variable, int girth, const Target& sets,
                       const StopFlag& stop, const SetFound& found) {
  return ForEachSetOf(graph, {variable, girth}, sets, stop, found);
}

bool ForEachSet(const EditableGraph& graph, int girth, const Target& sets, const StopFlag& stop,
                const SetFound& found) {
  return ForEachSetOf(graph, {.girth = girth, .every_column = true}, sets, stop, found);
}

}  // namespace qclift
