// The candidates for the remaining columns, with an edge between two that may yet stand together.
// The `need` columns that complete a code are a clique in it.
//
// The kernels are written once, and compiled for each instruction set (Highway picks one at run
// time). They only ever compute sets, so all of them give the same results.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "common/support/bits.h"
#include "worker/columns/cycle_equations.h"

namespace qclift {

struct CandidateGraph {
  static constexpr int kMaxSize = 4096;
  static constexpr int kMaxWords = WordsFor(kMaxSize);
  static constexpr int kSpareWords = 8;  // After the last set, so that whole vectors may be read.

  int size = 0;
  int words = 0;
  std::vector<uint16_t> ids;    // Of each vertex, in the list that the first graph was made from.
  std::vector<uint64_t> alive;  // Edges to other vertices mean nothing.
  std::vector<uint64_t> rows;

  // Every clique is in one branch: its vertex, and others from its offer.
  int branches = 0;
  std::vector<uint16_t> branch_vertices;
  std::vector<uint64_t> offers;
  // The vertices that were weighed as branches, in order. Those that became none hold no clique.
  int weighed = 0;
  std::vector<uint16_t> weighed_vertices;

  uint64_t* Row(int vertex) { return &rows[static_cast<size_t>(vertex) * words]; }
  const uint64_t* Row(int vertex) const { return &rows[static_cast<size_t>(vertex) * words]; }
  uint64_t* Offer(int branch) { return &offers[static_cast<size_t>(branch) * words]; }
  const uint64_t* Offer(int branch) const { return &offers[static_cast<size_t>(branch) * words]; }

  // Makes room for that many vertices, all alive. Memory is kept, so this soon stops allocating.
  void Reset(int vertices) {
    size = vertices;
    words = WordsFor(vertices);
    branches = weighed = 0;
    if (std::ssize(ids) < size) Grow();
    for (int word = 0; word < words; ++word) {
      alive[word] = ~uint64_t{0} >> std::max(0, (64 * (word + 1)) - size);
    }
  }
  void Grow();
  // Vertex v gets ID v, and all edges.
  void MakeComplete(int vertices);
};

// For each form and value, the live vertices of one graph that have it, laid out as Sieve::Line
// says.
class Holders {
 public:
  // values[2 * forms * id + f] is signed form f of the candidate with that ID.
  void Fill(const CandidateGraph& graph, const uint16_t* values, int forms, int lift);

  // Replaces the bans that have one other form by a single ban, on a made-up form whose holders are
  // all that they exclude. That takes a pass over N lines for each ban, with no branch or lookup.
  void Merge(std::vector<CycleEquations::Ban>& bans);

  const uint64_t* lines() const { return lines_.data(); }
  const uint16_t* ValuesOf(int id) const { return values_ + (ptrdiff_t{2} * forms_ * id); }
  int lift() const { return lift_; }

 private:
  const uint16_t* values_ = nullptr;
  int forms_ = 0;
  int lift_ = 0;
  int words_ = 0;
  std::vector<uint64_t> lines_;
  std::vector<std::vector<ptrdiff_t>> starts_;  // By other form: where the lines of each ban start.
};

// Writes the union of the runs of `words` words that start at those places in `sets`. It may read
// and write kUnionStride words more.
inline constexpr int kUnionStride = 64;
void UniteRuns(const uint64_t* sets, std::span<const ptrdiff_t> starts, ptrdiff_t words,
               uint64_t* out);

int CountOf(const uint64_t* set, int words);

// Lists the members of both sets that are below `end`. It writes up to kSlackOfAList places more.
inline constexpr int kSlackOfAList = 4;
std::span<uint16_t> ListCommon(const uint64_t* a, const uint64_t* b, int end, uint16_t* list);

// Makes `child` the subgraph on `vertices`.
void Restrict(const CandidateGraph& parent, const uint64_t* vertices, CandidateGraph& child);

// Makes `child` that subgraph after CutBannedEdges and Peel, and returns true. Or returns false if
// too few remain, which most often they do. `vertices` is not empty, and `scratch` is overwritten.
bool RestrictUnderBans(const CandidateGraph& parent, const Holders& holders,
                       const uint64_t* vertices, std::span<const CycleEquations::Ban> bans,
                       int need, CandidateGraph& scratch, CandidateGraph& child);

// Removes the edges between candidates that break a ban.
void CutBannedEdges(CandidateGraph& graph, const Holders& holders,
                    std::span<const CycleEquations::Ban> bans);

// Removes the vertices with too few neighbours for such a clique. Returns whether enough remain.
bool Peel(CandidateGraph& graph, int need);

// False only if `need` vertices of the set are no clique. It gives up, with true, after a little
// work.
bool MayHoldClique(const CandidateGraph& graph, const uint64_t* set, int need);

// Divides the cliques of size `need` among branches, leaving out branches that can hold none.
void MakeBranches(CandidateGraph& graph, int need);

}  // namespace qclift
