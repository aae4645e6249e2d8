// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "common/channel/decoding/receiver.cc"

#include "common/channel/decoding/receiver.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "common/support/random.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include "common/channel/decoding/noise-inl.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace qclift::HWY_NAMESPACE {

void DrawNoise(uint64_t key, uint32_t stream, float* out, int count) {
  DrawNormals(key, stream, out, count);
}

// Turns the noise into what is received, in place.
void PassChannel(Receiver::Settings settings, float* values, int count) {
  for (int first = 0; first < count; first += static_cast<int>(hn::Lanes(FloatTag()))) {
    const auto load = [&](int part) HWY_ATTR {
      return hn::LoadU(FloatTag(), values + (part * count) + first);
    };
    if (settings.channel == Channel::kBec) {
      hn::StoreU(hn::IfThenZeroElse(load(0) < All(settings.erased_below), All(1)), FloatTag(),
                 values + first);
      continue;
    }
    Floats gain = All(1);
    if (settings.channel == Channel::kRician) {
      const Floats direct = All(settings.direct) + (All(settings.scattered) * load(1));
      const Floats across = All(settings.scattered) * load(2);
      gain = hn::Sqrt((direct * direct) + (across * across));
    }
    Floats received = gain * (gain + (All(settings.sigma) * load(0)));
    if (settings.channel == Channel::kBsc) received = hn::CopySignToAbs(All(1), received);
    received = received * All(settings.reliability);
    if (settings.top_level != 0) {
      received =
          hn::Min(hn::Max(hn::Round(received), All(-settings.top_level)), All(settings.top_level));
    }
    hn::StoreU(received, FloatTag(), values + first);
  }
}

}  // namespace qclift::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qclift {
namespace {

// The value that a standard normal one falls below with this probability.
double NormalQuantile(double probability) {
  double value = 0;
  for (int halving = 0; halving < 40; ++halving) {
    const bool high = std::erfc(-value / std::numbers::sqrt2) / 2 > probability;
    value += std::ldexp(high ? -8 : 8, -halving);
  }
  return value;
}

Receiver::Settings SettingsOf(const Experiment& experiment) {
  const DecoderSettings& decoder = experiment.decoder;
  const double top_level = decoder.top_level();
  const double crossover = std::max(1e-30, CrossoverOf(experiment.sigma));
  const double to_ratio = experiment.channel == Channel::kBsc
                              ? std::log((1 - crossover) / crossover)
                              : 2 / (experiment.sigma * experiment.sigma);
  // A hard decision keeps its sign, however coarse the levels are.
  const double to_level =
      std::max(top_level / decoder.clip, experiment.channel == Channel::kBsc ? 1.0 : 0.0);
  return {experiment.channel,
          static_cast<float>(experiment.sigma),
          static_cast<float>(decoder.bits == 0 ? to_ratio : to_level),
          static_cast<float>(top_level),
          static_cast<float>(std::sqrt(experiment.rician_k / (experiment.rician_k + 1))),
          static_cast<float>(std::sqrt(0.5 / (experiment.rician_k + 1))),
          static_cast<float>(NormalQuantile(experiment.erasure))};
}

}  // namespace

HWY_EXPORT(DrawNoise);
HWY_EXPORT(PassChannel);

Receiver::Receiver(const Experiment& experiment)
    : experiment_(experiment),
      settings_(SettingsOf(experiment)),
      padded_((experiment.code.length() + kPadding - 1) / kPadding * kPadding),
      values_(3 * padded_) {}

std::span<float> Receiver::NoiseOf(int64_t frame) {
  HWY_DYNAMIC_DISPATCH(DrawNoise)(Mix(experiment_.seed, frame), 0, values_.data(), padded_);
  return std::span(values_).first(experiment_.code.length());
}

std::span<float> Receiver::Receive(int64_t frame, const Decoder::Bias& bias) {
  const std::span<float> values = NoiseOf(frame);
  if (bias) bias(frame, values);
  if (settings_.channel == Channel::kRician) {
    HWY_DYNAMIC_DISPATCH(DrawNoise)(Mix(experiment_.seed, frame), 1, &values_[padded_],
                                    2 * padded_);
  }
  HWY_DYNAMIC_DISPATCH(PassChannel)(settings_, values_.data(), padded_);
  const Code& code = experiment_.code;
  for (size_t column = 0; column < code.punctured.size(); ++column) {
    if (code.punctured[column]) std::ranges::fill(values.subspan(column * code.lift, code.lift), 0);
  }
  return values;
}

uint64_t Receiver::CoinsOf(int64_t frame) const { return Mix(Mix(experiment_.seed, frame)); }

}  // namespace qclift
#endif
