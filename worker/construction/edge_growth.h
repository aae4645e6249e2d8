// Progressive edge growth. Variables get their edges in turn, those of low degree first.
//
// PEG (Hu, Eleftheriou and Arnold, 2005) joins each edge to the farthest check, and of those to the
// least loaded. RandPEG (Venkiah, Declercq and Poulliat, 2008) aims at one girth, and takes the
// check that closes the fewest cycles of that length. With a target, a variable's last edge passes
// over the checks that would complete one of its sets (Diouf, thesis, 2015, section 3.3).
//
// Three things differ from the papers. Check degrees are the mean, rounded either way. Where only
// full checks are far enough, an edge of one of them is moved away to make room. And in a long code
// PEG looks only as far as the wanted girth needs, or a few thousand checks.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "common/support/stop.h"
#include "worker/construction/blueprint.h"
#include "worker/construction/editable_graph.h"

namespace qclift {

enum class Growth : char { kPeg, kRandPeg };

struct Grown {
  EditableGraph graph;
  int girth;  // At least. It may be below the wanted one, and sets of the target may be left.
  // For each degree, the girth that the variables up to it had on their own.
  std::map<int, int> girth_up_to;
  bool short_sighted;  // Whether looking farther might have given a higher girth.
};

// `girth` takes the place of the blueprint's. Nothing if it is stopped.
std::optional<Grown> GrowEdges(const Blueprint& blueprint, Growth growth, int girth, uint64_t seed,
                               const StopFlag& stop);

}  // namespace qclift
