// The trapping sets through one variable. A set's class depends only on its variables' edges, so
// these are all that change when an edge of that variable moves.
#pragma once

#include <functional>
#include <span>

#include "common/structure/target.h"
#include "common/support/stop.h"
#include "worker/construction/editable_graph.h"

namespace qclift {

// Returns whether to go on.
using SetFound = std::function<bool(std::span<const int> variables, SetClass set_class)>;

// Visits the LETSs of the target's ranges and classes that hold the variable. The graph has at
// least that girth, which is 6 or more. Returns false if `found` or `stop` ended it.
bool ForEachSetThrough(const EditableGraph& graph, int variable, int girth, const Target& sets,
                       const StopFlag& stop, const SetFound& found);

// The same for all of the graph's, once each.
bool ForEachSet(const EditableGraph& graph, int girth, const Target& sets, const StopFlag& stop,
                const SetFound& found);

}  // namespace qclift
