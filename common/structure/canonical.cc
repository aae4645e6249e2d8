// The one file that includes nauty (McKay and Piperno, "Practical graph isomorphism II", 2014),
// whose header takes such names as `set` and `graph`.
#include <array>
#include <cmath>

#include "common/structure/small_graph.h"
#include "common/support/bits.h"

extern "C" {
#define _Thread_local thread_local  // NOLINT: nauty's header is written for C11.
#include <nauty.h>
}

namespace qclift {
namespace {

// nauty keeps work space for each thread, and would leave it behind when the thread ends.
struct NautyWorkSpace {
  ~NautyWorkSpace() {
    nauty_freedyn();
    nautil_freedyn();
    naugraph_freedyn();
  }
};

}  // namespace

CanonicalGraph Canonical(const SmallGraph& graph) {
  static_assert(HAVE_TLS, "nauty must be built thread-safe");
  static_assert(kMaxStructureSize <= WORDSIZE, "a node's neighbours must fit one of nauty's words");
  thread_local const NautyWorkSpace work_space;
  const int size = graph.size();
  std::array<setword, kMaxStructureSize> rows{};
  for (int u = 0; u < size; ++u) {
    for (const int v : BitsOf(graph.Neighbours(u))) rows[u] |= bit[v];
  }

  CanonicalGraph result;
  std::array<setword, kMaxStructureSize> relabelled{};
  std::array<int, kMaxStructureSize> partition{};
  std::array<int, kMaxStructureSize> orbits{};
  DEFAULTOPTIONS_GRAPH(options);
  options.getcanon = TRUE;
  statsblk stats;
  densenauty(rows.data(), result.source.data(), partition.data(), orbits.data(), &options, &stats,
             1, size, relabelled.data());
  result.automorphisms = stats.grpsize1 * std::pow(10.0, stats.grpsize2);
  for (int u = 0; u < size; ++u) {
    NodeSet earlier = 0;
    for (int v = 0; v < u; ++v) {
      if ((relabelled[u] & bit[v]) != 0) earlier |= Only(v);
    }
    result.graph = result.graph.With(earlier);
  }
  return result;
}

}  // namespace qclift
