// The lightest codewords of a sparse code, by branch and bound (Rosnes and Ytrehus, 2009).
//
// A lightest word is connected, so it can be grown from two neighbouring bits. While some check is
// odd, one of its open bits must join: the search tries each, and closes it for the later ones.
//
// The bound. A bit's gain is the number of its checks that are odd. Give each odd check the price
// 1 / (the greatest gain among its open bits). No bit pays more than 1 for all its odd checks, so
// at least as many bits must join as the prices add up to.
//
// The symmetry. Once the words through a pair of bits are known, so are those through its cyclic
// shifts. From then on either bit of such a pair closes the other.
#pragma once

#include <cstdint>

#include "common/analysis/distance/word_count.h"
#include "common/code/tanner_graph.h"
#include "common/support/crew.h"

namespace qclift {

// The words of that weight, given that none is lighter. Sets `steps` to the work done, in about
// nanoseconds, which does not depend on the threads.
WordCount GrowWords(const TannerGraph& graph, int weight, WantedWords wanted, Crew& crew,
                    int64_t& steps);

}  // namespace qclift
