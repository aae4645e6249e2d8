// The kernels of candidate_graph.h. Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "worker/prover/graph_kernels.cc"

#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <cstdint>
#include <span>
#include <utility>

#include "worker/columns/layered_search.h"
#include "worker/prover/candidate_graph.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace qclift::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The bits of `word` at the places in `mask`, packed together.
HWY_INLINE uint64_t Extract(uint64_t word, uint64_t mask) {
#if HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX2
  return _pext_u64(word, mask);
#else
  uint64_t packed = 0;
  for (const int bit : BitsOf(word & mask)) {
    packed |= BitInWord(std::popcount(mask & (BitInWord(bit) - 1)));
  }
  return packed;
#endif
}

// Peel, for a graph of one word. It weighs all vertices at once, and so has no branch to
// mispredict.
HWY_INLINE bool PeelOneWord(CandidateGraph& graph, int need) {
  const hn::CappedTag<uint64_t, CandidateGraph::kSpareWords> tag;
  const hn::RebindToSigned<decltype(tag)> counts;
  const auto lanes = static_cast<int>(hn::Lanes(tag));
  uint64_t alive = graph.alive[0];
  for (uint64_t before = 0; alive != before && std::popcount(alive) >= need;) {
    before = alive;
    for (int first = 0; first < graph.size; first += lanes) {
      const auto degrees = hn::PopulationCount(
          hn::And(hn::LoadU(tag, graph.rows.data() + first), hn::Set(tag, before)));
      std::array<uint8_t, 8> weak{};
      hn::StoreMaskBits(counts, hn::Lt(hn::BitCast(counts, degrees), hn::Set(counts, need - 1)),
                        weak.data());
      alive &= ~(uint64_t{weak[0]} << first);
    }
  }
  graph.alive[0] = alive;
  return std::popcount(alive) >= need;
}

// Most graphs fit a few words. For them kWords is that number, and sets live in registers; for
// the others it is 0.
template <int kWords>
class Kernels {
 public:
  explicit Kernels(int words) : words_(words) {}

  HWY_INLINE void Restrict(const CandidateGraph& parent, const uint64_t* vertices,
                           CandidateGraph& child) const {
    child.Reset(Count(vertices, vertices));
    int next = 0;
    for (int word = 0; word < words(); ++word) {
      for (const int bit : BitsOf(vertices[word])) {
        child.ids[next++] = static_cast<uint16_t>((64 * word) + bit);
      }
    }
    int used = words();
    while (kWords == 0 && used > 0 && vertices[used - 1] == 0) --used;
    constexpr int kTogether = 4;
    for (next = 0; next + kTogether <= child.size; next += kTogether) {
      Pack<kTogether>(parent, vertices, used, next, child);
    }
    for (; next < child.size; ++next) Pack<1>(parent, vertices, used, next, child);
  }

  HWY_INLINE void CutBannedEdges(CandidateGraph& graph, const Holders& holders,
                                 std::span<const CycleEquations::Ban> bans) const {
    const BanTable<0> table(*this, holders, bans);
    for (int vertex = 0; vertex < graph.size; ++vertex) {
      const Set row = table.RowOf(graph, vertex);
      std::copy_n(row.begin(), words(), graph.Row(vertex));
    }
  }

  HWY_INLINE bool RestrictUnderBans(const CandidateGraph& parent, const Holders& holders,
                                    const uint64_t* vertices,
                                    std::span<const CycleEquations::Ban> bans, int need,
                                    CandidateGraph& scratch, CandidateGraph& child) const {
    constexpr size_t kOfThreeRows = 6;  // At girth 8.
    return bans.size() == kOfThreeRows ? RestrictUnder(BanTable<kOfThreeRows>(*this, holders, bans),
                                                       parent, vertices, need, scratch, child)
                                       : RestrictUnder(BanTable<0>(*this, holders, bans), parent,
                                                       vertices, need, scratch, child);
  }

  HWY_INLINE bool Peel(CandidateGraph& graph, int need) const {
    Set alive = Copy(graph.alive.data());
    int count = Count(alive.data(), alive.data());
    for (int before = -1; count != before && count >= need;) {
      before = count;
      for (int word = 0; word < words(); ++word) {
        // Within a word no vertex waits for the verdict on another.
        uint64_t weak = 0;
        for (const int bit : BitsOf(alive[word])) {
          weak |= static_cast<uint64_t>(Count(graph.rows.data() + (((64 * word) + bit) * words()),
                                              alive.data()) < need - 1)
                  << bit;
        }
        alive[word] ^= weak;
        count -= std::popcount(weak);
      }
    }
    std::copy_n(alive.begin(), words(), graph.alive.begin());
    return count >= need;
  }

  // A clique has at most one vertex in an independent set. So it has one outside any need - 1 such
  // sets, and the branch of the first of those vertices holds it.
  HWY_INLINE void MakeBranches(CandidateGraph& graph, int need) const {
    Set remaining = Copy(graph.alive.data());
    Set uncoloured = Copy(remaining.data());
    Colour(graph, uncoloured, need - 1);
    for (int vertex = 0; (vertex = TakeSparsest(graph, uncoloured, remaining)) >= 0;) {
      ClearBit(remaining.data(), vertex);
      graph.weighed_vertices[graph.weighed++] = static_cast<uint16_t>(vertex);
      Set offer = Copy(remaining.data());
      for (int word = 0; word < words(); ++word) offer[word] &= graph.Row(vertex)[word];
      std::copy_n(offer.begin(), words(), graph.Offer(graph.branches));
      if (MayHoldSmallClique(graph, offer, need - 1)) {
        graph.branch_vertices[graph.branches++] = static_cast<uint16_t>(vertex);
      }
    }
  }

  bool MayHoldClique(const CandidateGraph& graph, const uint64_t* vertices, int need,
                     int& steps) const {
    if (Count(vertices, vertices) < need) return false;
    if (need <= 1 || --steps < 0) return true;
    Set rest = Copy(vertices);
    Set uncoloured = Copy(vertices);
    Colour(graph, uncoloured, need - 1);
    for (int word = 0; word < words(); ++word) {
      for (const int bit : BitsOf(uncoloured[word])) {
        rest[word] ^= BitInWord(bit);
        Set beside = Copy(graph.Row((64 * word) + bit));
        for (int other = 0; other < words(); ++other) beside[other] &= rest[other];
        if (MayHoldClique(graph, beside.data(), need - 1, steps)) return true;
      }
    }
    return false;
  }

  // The size of the intersection.
  HWY_INLINE int Count(const uint64_t* a, const uint64_t* b) const {
    int count = 0;
    for (int word = 0; word < words(); ++word) count += std::popcount(a[word] & b[word]);
    return count;
  }

 private:
  using Set =
      std::array<uint64_t, std::bit_ceil<size_t>(kWords != 0 ? kWords : CandidateGraph::kMaxWords)>;

  HWY_INLINE int words() const { return kWords != 0 ? kWords : words_; }

  HWY_INLINE Set Copy(const uint64_t* set) const {
    Set copy;  // NOLINT(cppcoreguidelines-pro-type-member-init): only words() of it are ever read.
    std::copy_n(set, words(), copy.begin());
    return copy;
  }

  // With kBans bans, or any number if that is 0. A known number unrolls, and stays in registers.
  template <size_t kBans>
  class BanTable {
   public:
    HWY_INLINE BanTable(const Kernels& kernels, const Holders& holders,
                        std::span<const CycleEquations::Ban> bans)
        : kernels_(kernels), holders_(holders), bans_(bans) {
      for (size_t i = 0; i < kBans; ++i) fixed_[i] = {LinesOf(bans[i]), bans[i].other_form};
    }

    HWY_INLINE Set RowOf(const CandidateGraph& graph, int vertex) const {
      const ptrdiff_t words = kernels_.words();
      const uint16_t* values = holders_.ValuesOf(graph.ids[vertex]);
      // The last vector may run past the row. What it finds there is never looked at.
      const hn::CappedTag<uint64_t, std::min<size_t>(Set().size(), CandidateGraph::kSpareWords)>
          tag;
      Set row;  // NOLINT(cppcoreguidelines-pro-type-member-init): as in Copy.
      for (ptrdiff_t word = 0; word < words; word += static_cast<ptrdiff_t>(hn::Lanes(tag))) {
        auto banned = hn::Zero(tag);
        for (const auto& [lines, other_form] : fixed_) {
          banned = hn::Or(banned, hn::LoadU(tag, lines + (values[other_form] * words) + word));
        }
        for (size_t i = 0; kBans == 0 && i < bans_.size(); ++i) {
          const uint64_t* line = LinesOf(bans_[i]) + (values[bans_[i].other_form] * words);
          banned = hn::Or(banned, hn::LoadU(tag, line + word));
        }
        const auto edges = hn::LoadU(tag, graph.rows.data() + (vertex * words) + word);
        hn::StoreU(hn::AndNot(banned, edges), tag, &row[word]);
      }
      return row;
    }

   private:
    HWY_INLINE const uint64_t* LinesOf(const CycleEquations::Ban& ban) const {
      return holders_.lines() +
             (static_cast<ptrdiff_t>(Sieve::Line(ban.form, ban.constant, holders_.lift())) *
              kernels_.words());
    }

    const Kernels& kernels_;
    const Holders& holders_;
    std::span<const CycleEquations::Ban> bans_;
    std::array<std::pair<const uint64_t*, int>, kBans> fixed_;
  };

  template <class Table>
  HWY_INLINE bool RestrictUnder(const Table& table, const CandidateGraph& parent,
                                const uint64_t* vertices, int need, CandidateGraph& scratch,
                                CandidateGraph& child) const {
    int count = Count(vertices, vertices);
    if (count <= 64) {
      RestrictToOneWord(table, parent, Copy(vertices), count, child);
      return PeelOneWord(child, need);
    }
    if (scratch.size != parent.size) scratch.Reset(parent.size);
    Set alive = Copy(vertices);
    uint64_t* HWY_RESTRICT rows = scratch.rows.data();
    for (int word = 0; word < words(); ++word) {
      uint64_t weak = 0;
      for (const int bit : BitsOf(vertices[word])) {
        const int vertex = (64 * word) + bit;
        const Set row = table.RowOf(parent, vertex);
        std::copy_n(row.begin(), words(), rows + (vertex * words()));
        weak |= static_cast<uint64_t>(Count(row.data(), alive.data()) < need - 1) << bit;
      }
      alive[word] ^= weak;
      if ((count -= std::popcount(weak)) < need) return false;
    }
    std::copy_n(alive.begin(), words(), scratch.alive.begin());
    if (!Peel(scratch, need)) return false;
    std::copy_n(parent.ids.begin(), parent.size, scratch.ids.begin());
    Restrict(scratch, scratch.alive.data(), child);
    return true;
  }

  template <class Table>
  HWY_INLINE void RestrictToOneWord(const Table& table, const CandidateGraph& parent,
                                    const Set& vertices, int count, CandidateGraph& child) const {
    child.Reset(count);
    uint64_t* HWY_RESTRICT rows = child.rows.data();
    uint16_t* HWY_RESTRICT ids = child.ids.data();
    for (int word = 0; word < words(); ++word) {
      for (const int bit : BitsOf(vertices[word])) {
        const Set row = table.RowOf(parent, (64 * word) + bit);
        uint64_t packed = 0;
        for (int part = words() - 1; part >= 0; --part) {
          packed =
              (packed << (std::popcount(vertices[part]) % 64)) | Extract(row[part], vertices[part]);
        }
        *rows++ = packed;
        *ids++ = parent.ids[(64 * word) + bit];
      }
    }
  }

  HWY_INLINE void Remove(Set& set, const uint64_t* other) const {
    int word = 0;
    if constexpr (kWords == 0) {
      const hn::ScalableTag<uint64_t> tag;
      const auto lanes = static_cast<int>(hn::Lanes(tag));
      for (; word + lanes <= words(); word += lanes) {
        hn::StoreU(hn::AndNot(hn::LoadU(tag, other + word), hn::LoadU(tag, &set[word])), tag,
                   &set[word]);
      }
    }
    for (; word < words(); ++word) set[word] &= ~other[word];
  }

  // Makes kRows rows of the child, from `first` on. Their IDs are still the parent's vertices. All
  // rows have the same bits in the same places, so several share the work of finding those.
  template <int kRows>
  HWY_INLINE void Pack(const CandidateGraph& parent, const uint64_t* mask, int mask_words,
                       int first, CandidateGraph& child) const {
    std::array<const uint64_t*, kRows> rows{};
    for (int i = 0; i < kRows; ++i) {
      rows[i] = parent.Row(child.ids[first + i]);
      child.ids[first + i] = parent.ids[child.ids[first + i]];
    }
    const ptrdiff_t stride = child.words;
    uint64_t* HWY_RESTRICT out = child.Row(first);
    std::array<uint64_t, kRows> pending{};
    int filled = 0;
    for (int word = 0; word < mask_words; ++word) {
      const uint64_t places = mask[word];
      const int total = filled + std::popcount(places);
      for (int i = 0; i < kRows; ++i) pending[i] |= Extract(rows[i][word], places) << filled;
      if (total >= 64) {
        for (int i = 0; i < kRows; ++i) {
          out[i * stride] = pending[i];
          pending[i] = Extract(rows[i][word], places) >> 1 >> (63 - filled);
        }
        ++out;
      }
      filled = total & 63;
    }
    for (int i = 0; filled > 0 && i < kRows; ++i) out[i * stride] = pending[i];
  }

  // Takes that many independent sets out of `set`, greedily. Returns whether any vertex is left.
  HWY_INLINE bool Colour(const CandidateGraph& graph, Set& set, int colours) const {
    for (int colour = 0; colour < colours; ++colour) {
      Set free = Copy(set.data());
      for (int word = 0; word < words(); ++word) {
        while (free[word] != 0) {
          const uint64_t lowest = free[word] & -free[word];
          set[word] ^= lowest;
          free[word] ^= lowest;
          Remove(free, graph.Row((64 * word) + std::countr_zero(lowest)));
        }
      }
    }
    return Count(set.data(), set.data()) > 0;
  }

  // A large offer seldom fails these tests, and the child's own first step is about as cheap.
  HWY_INLINE bool MayHoldSmallClique(const CandidateGraph& graph, const Set& offer,
                                     int need) const {
    const int size = Count(offer.data(), offer.data());
    if (size < need) return false;
    if (size > 4 * (need + 1)) return true;
    int steps = 50;
    return MayHoldClique(graph, offer.data(), need, steps);
  }

  // Removes and returns the vertex of `set` with the fewest neighbours in `within`, or -1.
  HWY_INLINE int TakeSparsest(const CandidateGraph& graph, Set& set, const Set& within) const {
    // Looking at all of them every time would cost more than it saves.
    constexpr int kLookAt = 4;
    int best = INT_MAX;
    for (int word = words() - 1, left = kLookAt; word >= 0 && left > 0; --word) {
      for (uint64_t rest = set[word]; rest != 0 && left > 0; rest &= rest - 1, --left) {
        const int vertex = (64 * word) + std::countr_zero(rest);
        best = std::min(
            best, (Count(graph.Row(vertex), within.data()) * CandidateGraph::kMaxSize) + vertex);
      }
    }
    if (best == INT_MAX) return -1;
    ClearBit(set.data(), best % CandidateGraph::kMaxSize);
    return best % CandidateGraph::kMaxSize;
  }

  int words_;
};

}  // namespace

#define QCLIFT_BY_WORDS(words, call)   \
  ((words) == 1   ? Kernels<1>(1).call \
   : (words) == 2 ? Kernels<2>(2).call \
   : (words) == 3 ? Kernels<3>(3).call \
   : (words) == 4 ? Kernels<4>(4).call \
                  : Kernels<0>(words).call)

int CountOf(const uint64_t* set, int words) { return Kernels<0>(words).Count(set, set); }

std::span<uint16_t> ListCommon(const uint64_t* a, const uint64_t* b, int end, uint16_t* list) {
  uint16_t* last = list;
  for (int first = 0; first < end; first += 64) {
    uint64_t rest = *a++ & *b++ & (end - first < 64 ? BitInWord(end) - 1 : ~uint64_t{0});
    uint16_t* out = last;
    last += std::popcount(rest);
    // Most words have few members, and so take one round, which is easy to predict.
    do {
      for (int i = 0; i < kSlackOfAList; ++i, rest &= rest - 1) {
        *out++ = static_cast<uint16_t>(first + std::countr_zero(rest));
      }
    } while (rest != 0);
  }
  return {list, last};
}

void UniteRuns(const uint64_t* sets, std::span<const ptrdiff_t> starts, ptrdiff_t words,
               uint64_t* out) {
  const hn::CappedTag<uint64_t, kUnionStride / 4> tag;
  const auto lanes = static_cast<ptrdiff_t>(hn::Lanes(tag));
  for (ptrdiff_t word = 0; word < words; word += 4 * lanes) {
    // Not an array, since some instruction sets have vectors of no fixed size.
    auto a = hn::Zero(tag), b = a, c = a, d = a;
    for (const ptrdiff_t start : starts) {
      const uint64_t* const run = sets + start + word;
      a = hn::Or(a, hn::LoadU(tag, run));
      b = hn::Or(b, hn::LoadU(tag, run + lanes));
      c = hn::Or(c, hn::LoadU(tag, run + (2 * lanes)));
      d = hn::Or(d, hn::LoadU(tag, run + (3 * lanes)));
    }
    hn::StoreU(a, tag, out + word);
    hn::StoreU(b, tag, out + word + lanes);
    hn::StoreU(c, tag, out + word + (2 * lanes));
    hn::StoreU(d, tag, out + word + (3 * lanes));
  }
}

void Restrict(const CandidateGraph& parent, const uint64_t* vertices, CandidateGraph& child) {
  QCLIFT_BY_WORDS(parent.words, Restrict(parent, vertices, child));
}

void CutBannedEdges(CandidateGraph& graph, const Holders& holders,
                    std::span<const CycleEquations::Ban> bans) {
  QCLIFT_BY_WORDS(graph.words, CutBannedEdges(graph, holders, bans));
}

bool RestrictUnderBans(const CandidateGraph& parent, const Holders& holders,
                       const uint64_t* vertices, std::span<const CycleEquations::Ban> bans,
                       int need, CandidateGraph& scratch, CandidateGraph& child) {
  return QCLIFT_BY_WORDS(parent.words,
                         RestrictUnderBans(parent, holders, vertices, bans, need, scratch, child));
}

bool Peel(CandidateGraph& graph, int need) {
  return QCLIFT_BY_WORDS(graph.words, Peel(graph, need));
}

bool MayHoldClique(const CandidateGraph& graph, const uint64_t* set, int need) {
  int steps = 200;
  return QCLIFT_BY_WORDS(graph.words, MayHoldClique(graph, set, need, steps));
}

void MakeBranches(CandidateGraph& graph, int need) {
  QCLIFT_BY_WORDS(graph.words, MakeBranches(graph, need));
}

#undef QCLIFT_BY_WORDS

}  // namespace qclift::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qclift {

HWY_EXPORT(CountOf);
HWY_EXPORT(ListCommon);
HWY_EXPORT(UniteRuns);
HWY_EXPORT(Restrict);
HWY_EXPORT(CutBannedEdges);
HWY_EXPORT(RestrictUnderBans);
HWY_EXPORT(Peel);
HWY_EXPORT(MayHoldClique);
HWY_EXPORT(MakeBranches);

int CountOf(const uint64_t* set, int words) { return HWY_DYNAMIC_DISPATCH(CountOf)(set, words); }

std::span<uint16_t> ListCommon(const uint64_t* a, const uint64_t* b, int end, uint16_t* list) {
  return HWY_DYNAMIC_DISPATCH(ListCommon)(a, b, end, list);
}

void UniteRuns(const uint64_t* sets, std::span<const ptrdiff_t> starts, ptrdiff_t words,
               uint64_t* out) {
  HWY_DYNAMIC_DISPATCH(UniteRuns)(sets, starts, words, out);
}

void Restrict(const CandidateGraph& parent, const uint64_t* vertices, CandidateGraph& child) {
  HWY_DYNAMIC_DISPATCH(Restrict)(parent, vertices, child);
}

void CutBannedEdges(CandidateGraph& graph, const Holders& holders,
                    std::span<const CycleEquations::Ban> bans) {
  HWY_DYNAMIC_DISPATCH(CutBannedEdges)(graph, holders, bans);
}

bool RestrictUnderBans(const CandidateGraph& parent, const Holders& holders,
                       const uint64_t* vertices, std::span<const CycleEquations::Ban> bans,
                       int need, CandidateGraph& scratch, CandidateGraph& child) {
  return HWY_DYNAMIC_DISPATCH(RestrictUnderBans)(parent, holders, vertices, bans, need, scratch,
                                                 child);
}

bool Peel(CandidateGraph& graph, int need) { return HWY_DYNAMIC_DISPATCH(Peel)(graph, need); }

bool MayHoldClique(const CandidateGraph& graph, const uint64_t* set, int need) {
  return HWY_DYNAMIC_DISPATCH(MayHoldClique)(graph, set, need);
}

void MakeBranches(CandidateGraph& graph, int need) {
  HWY_DYNAMIC_DISPATCH(MakeBranches)(graph, need);
}

}  // namespace qclift
#endif
