// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "common/channel/decoding/decoder.cc"

#include "common/channel/decoding/decoder.h"

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>

#include "common/channel/decoding/erasure_decoder.h"
#include "common/channel/decoding/lp_decoder.h"
#include "common/channel/decoding/receiver.h"
#include "common/channel/decoding/words.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include "common/channel/decoding/noise-inl.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace qclift::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats Get(const float* at) { return hn::Load(FloatTag(), at); }
HWY_INLINE void Put(Floats value, float* at) { hn::Store(value, FloatTag(), at); }
HWY_INLINE Floats Within(Floats x, float least, float most) {
  return hn::Min(hn::Max(x, All(least)), All(most));
}
HWY_INLINE Floats IsAbove(Floats x, Floats y) { return hn::VecFromMask(FloatTag(), x > y); }

// A rule says how beliefs combine, and what a check answers. Its check is told each variable's
// belief without the check's own last message, in turn, and then answers them in reverse order. It
// has two vectors of scratch space for each.

// A variable's total of its channel value and all its messages, where one vector holds that.
struct PlainTotals {
  static constexpr ptrdiff_t kTotalVectors = 1;

  static HWY_INLINE void Restart(hn::Mask<FloatTag> fresh, Floats received, float* total,
                                 ptrdiff_t /*lanes*/) {
    Put(hn::IfThenElse(fresh, received, Get(total)), total);
  }
  static HWY_INLINE Floats BeliefOf(const float* total, ptrdiff_t /*lanes*/) { return Get(total); }
};

// Beliefs are log-likelihood ratios.
struct MinSum : PlainTotals {
  static constexpr float kNeutral = 0;
  float scale;
  float offset;
  float largest;

  static HWY_INLINE Floats FromLlr(Floats llr) { return llr; }
  static HWY_INLINE Floats With(Floats belief, Floats message) { return belief + message; }
  static HWY_INLINE Floats Without(Floats belief, Floats message) { return belief - message; }
  // `nudge` is tiny, and of a random sign.
  static HWY_INLINE Floats IsOne(Floats belief, Floats nudge) { return IsAbove(nudge, belief); }

  struct Check {
    const MinSum& rule;
    Floats least = All(rule.largest);
    Floats second = least;
    Floats sign = All(0);

    HWY_INLINE void Hear(Floats belief, float* /*scratch*/, ptrdiff_t /*lanes*/) {
      second = hn::Min(second, hn::Max(least, hn::Abs(belief)));
      least = hn::Min(least, hn::Abs(belief));
      sign = hn::Xor(sign, belief);
    }

    HWY_INLINE Floats Answer(Floats belief, const float* /*scratch*/, ptrdiff_t /*lanes*/) const {
      const Floats size = hn::IfThenElse(hn::Abs(belief) == least, second, least);
      return hn::CopySignToAbs(hn::Max(All(0), (size * All(rule.scale)) - All(rule.offset)),
                               hn::Xor(sign, belief));
    }
  };
};

// Beliefs are the odds of a 1, so there is no logarithm or tanh to take. A check sums the odds that
// an even or an odd number of the others differ from their likelier value. That stays exact up to a
// log-likelihood ratio of 30, where a float's tanh is 1 from 17 on.
struct SumProduct : PlainTotals {
  static constexpr float kNeutral = 1;
  static constexpr float kSurestMessage = 1e13F;
  static constexpr float kSurestBelief = 1e24F;

  static HWY_INLINE Floats FromLlr(Floats llr) {
    return Exponential(Within(hn::Neg(llr), -55, 55));
  }
  static HWY_INLINE Floats With(Floats belief, Floats message) {
    return Within(belief * message, 1 / kSurestBelief, kSurestBelief);
  }
  static HWY_INLINE Floats Without(Floats belief, Floats message) {
    return Within(belief / message, 1 / kSurestBelief, kSurestBelief);
  }
  static HWY_INLINE Floats IsOne(Floats belief, Floats nudge) {
    return IsAbove(belief, All(1) + nudge);
  }

  struct Check {
    const SumProduct& rule;
    Floats odd_before = All(0);  // Both relative to the odds of an even number.
    Floats odd_after = All(0);
    Floats flipped = All(0);

    static HWY_INLINE Floats Both(Floats a, Floats b) { return (a + b) / (All(1) + (a * b)); }

    HWY_INLINE void Hear(Floats belief, float* scratch, ptrdiff_t lanes) {
      const Floats doubt = hn::Max(hn::Min(belief, All(1) / belief), All(1 / kSurestMessage));
      Put(doubt, scratch);
      Put(odd_before, scratch + lanes);
      odd_before = Both(odd_before, doubt);
      flipped = hn::Xor(flipped, IsAbove(belief, All(1)));
    }

    HWY_INLINE Floats Answer(Floats belief, const float* scratch, ptrdiff_t lanes) {
      const Floats before = Get(scratch + lanes);
      const Floats odd = hn::Max(before + odd_after, All(1 / kSurestMessage));
      const Floats even = All(1) + (before * odd_after);
      odd_after = Both(odd_after, Get(scratch));
      const auto flips = hn::MaskFromVec(hn::Xor(flipped, IsAbove(belief, All(1))));
      return hn::IfThenElse(flips, even, odd) / hn::IfThenElse(flips, odd, even);
    }
  };
};

// The layered schedule never builds a total afresh: it divides each old message out, and multiplies
// the new one in. A total that was clipped in between would lose more than the message had brought,
// and sure bits would flip. So a total is a float and a power of two, which has no limit.
struct RunningSumProduct : SumProduct {
  static constexpr ptrdiff_t kTotalVectors = 2;

  static HWY_INLINE void Restart(hn::Mask<FloatTag> fresh, Floats received, float* total,
                                 ptrdiff_t lanes) {
    // A channel value may be surer than a message, and must not overflow with one.
    Put(hn::IfThenElse(fresh, MantissaOf(received), Get(total)), total);
    Put(hn::IfThenElse(fresh, AsFloats(ExponentOf(received)), Get(total + lanes)), total + lanes);
  }

  static HWY_INLINE Floats BeliefOf(const float* total, ptrdiff_t lanes) {
    return Scaled(Get(total), AsWords(Get(total + lanes)));
  }

  // Returns the belief that is left.
  static HWY_INLINE Floats Remove(Floats message, float* total, ptrdiff_t lanes) {
    const Floats rest = Get(total) / message;
    const Words twos = AsWords(Get(total + lanes)) + ExponentOf(rest);
    Put(MantissaOf(rest), total);
    Put(AsFloats(twos), total + lanes);
    return Scaled(MantissaOf(rest), twos);
  }

  static HWY_INLINE void Add(Floats message, float* total) { Put(Get(total) * message, total); }

 private:
  static HWY_INLINE Words ExponentOf(Floats x) {
    return hn::ShiftRight<23>(AsWords(x)) - AllWords(127);
  }
  static HWY_INLINE Floats MantissaOf(Floats x) {
    return hn::Or(hn::And(x, AsFloats(AllWords(0x7fffff))), All(1));
  }
  // The power is clipped well beyond the surest message, which is about 2^43.
  static HWY_INLINE Floats Scaled(Floats x, Words twos) {
    const auto power = hn::Min(hn::Max(hn::BitCast(IntTag(), twos), hn::Set(IntTag(), -64)),
                               hn::Set(IntTag(), 64));
    return AsFloats(AsWords(x) + hn::ShiftLeft<23>(hn::BitCast(WordTag(), power)));
  }
};

class WordDecoder : public Decoder {
 public:
  // As PassMessages.
  virtual void Decode(std::span<const float> values, std::span<uint8_t> bits,
                      const StopFlag& stop) = 0;
};

template <class Rule, bool kLayered>
class LaneDecoder final : public WordDecoder {
 public:
  LaneDecoder(const Experiment& experiment, const TannerGraph& graph, Rule rule)
      : experiment_(experiment),
        graph_(graph),
        rule_(rule),
        length_(graph.variables()),
        receiver_(experiment),
        channel_(Vectors(length_)),
        beliefs_(Vectors(length_ * Rule::kTotalVectors)),
        next_beliefs_(Vectors(kLayered ? 0 : length_)),
        ones_(Vectors(length_)),
        messages_(Vectors(graph.edges())) {
    size_t most = 0;
    for (int check = 0; check < graph.checks(); ++check) {
      most = std::max(most, graph.VariablesOf(check).size());
    }
    scratch_ = Vectors(3 * static_cast<int>(most));
  }

  std::span<float> NoiseOf(int64_t frame) override { return receiver_.NoiseOf(frame); }

  std::optional<std::vector<Failure>> Run(int64_t first, int64_t count, const StopFlag& stop,
                                          const Bias& bias) override {
    std::vector<Failure> failures;
    const auto begin = [&](int64_t frame, int lane) HWY_ATTR {
      Load(receiver_.Receive(frame, bias).data(), receiver_.CoinsOf(frame), lane);
    };
    const auto is_done = [&](int index, Lane& lane)
                             HWY_ATTR { return Advance(index, lane, failures); };
    if (!KeepLanesBusy(first, count, stop, begin, is_done)) return std::nullopt;
    std::ranges::sort(failures, {}, &Failure::frame);
    return failures;
  }

  void Decode(std::span<const float> values, std::span<uint8_t> bits,
              const StopFlag& stop) override {
    std::vector<float> padded(length_ + Receiver::kPadding);
    const auto begin = [&](int64_t word, int lane) HWY_ATTR {
      std::ranges::copy(values.subspan(word * length_, length_), padded.begin());
      Load(padded.data(), receiver_.CoinsOf(0), lane);
    };
    const auto is_done = [&](int index, Lane& lane) HWY_ATTR {
      if (++lane.iterations < experiment_.decoder.iterations && unsatisfied_[index] > 0) {
        return false;
      }
      for (int v = 0; v < length_; ++v) {
        bits[(lane.frame * length_) + v] = IsDecidedOne(v, index) ? 1 : 0;
      }
      return true;
    };
    KeepLanesBusy(0, std::ssize(values) / length_, stop, begin, is_done);
  }

 private:
  static constexpr int kMostLanes = 16;
  static_assert(Receiver::kPadding % kMostLanes == 0);

  struct Lane {
    int64_t frame = -1;
    int iterations = 0;
    uint32_t fewest_unsatisfied = UINT32_MAX;
    std::vector<int> errors;  // At that iteration.
  };

  static HWY_INLINE ptrdiff_t Lanes() { return static_cast<ptrdiff_t>(hn::Lanes(FloatTag())); }

  static hwy::AlignedFreeUniquePtr<float[]> Vectors(ptrdiff_t count) {
    auto vectors = hwy::AllocateAligned<float>((count + 1) * Lanes());
    std::fill_n(vectors.get(), count * Lanes(), Rule::kNeutral);
    return vectors;
  }

  // `begin` loads a frame into a lane, and `is_done` looks at a lane after each iteration. It
  // returns false on a stop.
  template <class Begin, class IsDone>
  HWY_INLINE bool KeepLanesBusy(int64_t first, int64_t count, const StopFlag& stop,
                                const Begin& begin, const IsDone& is_done) {
    std::array<Lane, kMostLanes> lanes;
    for (int64_t next = first, done = 0; done < count;) {
      if (stop.raised()) return false;
      for (int lane = 0; lane < Lanes(); ++lane) {
        // A lane that has no frame left starts its last one over and over.
        fresh_[lane] = lanes[lane].frame < 0 ? 1 : 0;
        if (lanes[lane].frame >= 0 || next == first + count) continue;
        begin(next, lane);
        lanes[lane] = {.frame = next++};
      }
      Iterate();
      Decide();
      for (int lane = 0; lane < Lanes(); ++lane) {
        if (lanes[lane].frame < 0 || !is_done(lane, lanes[lane])) continue;
        lanes[lane].frame = -1;
        ++done;
      }
    }
    return true;
  }

  // It overwrites the values, which are padded.
  void Load(float* values, uint64_t coins, int lane) {
    for (ptrdiff_t at = 0; at < length_; at += Lanes()) {
      hn::StoreU(Rule::FromLlr(hn::LoadU(FloatTag(), values + at)), FloatTag(), values + at);
    }
    float* to = &channel_[lane];
    for (int v = 0; v < length_; ++v) to[v * Lanes()] = values[v];
    coins_[lane] = static_cast<uint32_t>(coins) | 1;
  }

  HWY_INLINE void Iterate() {
    const ptrdiff_t lanes = Lanes();
    const auto fresh = hn::LoadU(FloatTag(), fresh_.data()) > All(0);
    float* beliefs = beliefs_.get();
    float* next = next_beliefs_.get();
    for (ptrdiff_t at = 0; at < length_ * lanes; at += lanes) {
      const Floats received = Get(&channel_[at]);
      Rule::Restart(fresh, received, beliefs + (at * Rule::kTotalVectors), lanes);
      if (!kLayered) Put(received, next + at);
    }
    float* messages = messages_.get();
    const Rule rule = rule_;
    for (int check = 0, checks = graph_.checks(); check < checks; ++check) {
      const std::span<const int> variables = graph_.VariablesOf(check);
      typename Rule::Check node{rule};
      float* scratch = scratch_.get();
      for (size_t i = 0; i < variables.size(); ++i, scratch += 3 * lanes) {
        const Floats last = hn::IfThenElse(fresh, All(Rule::kNeutral), Get(messages + (i * lanes)));
        float* total = beliefs + (variables[i] * lanes * Rule::kTotalVectors);
        Floats belief;
        if constexpr (Rule::kTotalVectors > 1) {
          belief = Rule::Remove(last, total, lanes);
        } else {
          belief = Rule::Without(Get(total), last);
        }
        Put(belief, scratch);
        node.Hear(belief, scratch + lanes, lanes);
      }
      for (size_t i = variables.size(); i-- > 0;) {
        scratch -= 3 * lanes;
        const Floats message = node.Answer(Get(scratch), scratch + lanes, lanes);
        Put(message, messages + (i * lanes));
        float* total = (kLayered ? beliefs : next) + (variables[i] * lanes * Rule::kTotalVectors);
        if constexpr (Rule::kTotalVectors > 1) {
          Rule::Add(message, total);
        } else {
          Put(Rule::With(kLayered ? Get(scratch) : Get(total), message), total);
        }
      }
      messages += variables.size() * lanes;
    }
    if (!kLayered) beliefs_.swap(next_beliefs_);
  }

  // Counts each lane's wrong bits and unsatisfied checks. A true mask is -1.
  HWY_INLINE void Decide() {
    const ptrdiff_t lanes = Lanes();
    const float* beliefs = beliefs_.get();
    float* ones = ones_.get();
    Words coin = hn::LoadU(WordTag(), coins_.data());
    Words wrong = AllWords(0);
    for (ptrdiff_t at = 0; at < length_ * lanes; at += lanes) {
      coin = coin * AllWords(0x915f77f5);
      const Floats one = Rule::IsOne(Rule::BeliefOf(beliefs + (at * Rule::kTotalVectors), lanes),
                                     hn::CopySignToAbs(All(1e-5F), AsFloats(coin)));
      Put(one, ones + at);
      wrong = wrong - AsWords(one);
    }
    Words unsatisfied = AllWords(0);
    for (int check = 0, checks = graph_.checks(); check < checks; ++check) {
      Floats parity = All(0);
      for (const int variable : graph_.VariablesOf(check)) {
        parity = hn::Xor(parity, Get(ones + (variable * lanes)));
      }
      unsatisfied = unsatisfied - AsWords(parity);
    }
    hn::StoreU(wrong, WordTag(), wrong_.data());
    hn::StoreU(unsatisfied, WordTag(), unsatisfied_.data());
  }

  // Returns whether the lane's frame is done.
  HWY_INLINE bool Advance(int index, Lane& lane, std::vector<Failure>& failures) {
    const int left = experiment_.decoder.iterations - ++lane.iterations;
    if (wrong_[index] == 0) return true;
    const bool ends = left == 0 || unsatisfied_[index] == 0;
    if ((ends || left < lane.iterations) && unsatisfied_[index] <= lane.fewest_unsatisfied) {
      lane.fewest_unsatisfied = unsatisfied_[index];
      lane.errors.clear();
      for (int v = 0; v < length_; ++v) {
        if (IsDecidedOne(v, index)) lane.errors.push_back(v);
      }
    }
    if (!ends) return false;
    Failure failure{lane.frame};
    for (int v = 0; v < length_; ++v) {
      failure.bit_errors += IsDecidedOne(v, index) && experiment_.Counts(v) ? 1 : 0;
    }
    if (failure.bit_errors > 0) Classify(graph_, lane.errors, failures.emplace_back(failure));
    return true;
  }

  HWY_INLINE bool IsDecidedOne(int bit, int lane) const {
    return std::signbit(ones_[(bit * Lanes()) + lane]);
  }

  const Experiment& experiment_;
  const TannerGraph& graph_;
  const Rule rule_;
  const int length_;
  Receiver receiver_;

  // One vector for each variable, or for each edge.
  hwy::AlignedFreeUniquePtr<float[]> channel_;
  hwy::AlignedFreeUniquePtr<float[]> beliefs_;
  hwy::AlignedFreeUniquePtr<float[]> next_beliefs_;
  hwy::AlignedFreeUniquePtr<float[]> ones_;
  hwy::AlignedFreeUniquePtr<float[]> messages_;
  hwy::AlignedFreeUniquePtr<float[]> scratch_;

  std::array<float, kMostLanes> fresh_{};
  std::array<uint32_t, kMostLanes> coins_{};
  std::array<uint32_t, kMostLanes> wrong_{};
  std::array<uint32_t, kMostLanes> unsatisfied_{};
};

template <bool kLayered, class Rule>
std::unique_ptr<WordDecoder> WithRule(const Experiment& experiment, const TannerGraph& graph,
                                      Rule rule) {
  return std::make_unique<LaneDecoder<Rule, kLayered>>(experiment, graph, rule);
}

std::unique_ptr<WordDecoder> MakeLaneDecoder(const Experiment& experiment,
                                             const TannerGraph& graph) {
  const DecoderSettings& decoder = experiment.decoder;
  if (decoder.sum_product) {
    return decoder.layered ? WithRule<true>(experiment, graph, RunningSumProduct{})
                           : WithRule<false>(experiment, graph, SumProduct{});
  }
  const float largest = decoder.bits == 0 ? 1e4F : static_cast<float>(decoder.top_level());
  const MinSum rule{
      {}, static_cast<float>(decoder.scale), static_cast<float>(decoder.offset), largest};
  return decoder.layered ? WithRule<true>(experiment, graph, rule)
                         : WithRule<false>(experiment, graph, rule);
}

}  // namespace

std::unique_ptr<Decoder> MakeDecoder(const Experiment& experiment, const TannerGraph& graph) {
  return MakeLaneDecoder(experiment, graph);
}

void DecodeInLanes(const Experiment& experiment, const TannerGraph& graph,
                   std::span<const float> values, std::span<uint8_t> bits, const StopFlag& stop) {
  MakeLaneDecoder(experiment, graph)->Decode(values, bits, stop);
}

}  // namespace qclift::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qclift {

HWY_EXPORT(MakeDecoder);
HWY_EXPORT(DecodeInLanes);

void PassMessages(const Experiment& experiment, const TannerGraph& graph,
                  std::span<const float> values, std::span<uint8_t> bits, const StopFlag& stop) {
  HWY_DYNAMIC_DISPATCH(DecodeInLanes)(experiment, graph, values, bits, stop);
}

std::unique_ptr<Decoder> Decoder::Make(const Experiment& experiment, const TannerGraph& graph) {
  if (experiment.decoder.lp != LpMethod::kNone) return MakeLpDecoder(experiment, graph);
  if (experiment.channel == Channel::kBec) return MakeErasureDecoder(experiment, graph);
  return HWY_DYNAMIC_DISPATCH(MakeDecoder)(experiment, graph);
}

}  // namespace qclift
#endif
