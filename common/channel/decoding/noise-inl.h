// Normal values and exponentials on vectors. Highway includes this file once for each instruction
// set. Its own functions fuse multiplications where they can, and so differ from one processor to
// another.
#if defined(QCLIFT_NOISE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef QCLIFT_NOISE_INL_H
#undef QCLIFT_NOISE_INL_H
#else
#define QCLIFT_NOISE_INL_H
#endif

#include <hwy/highway.h>

#include <cstdint>
#include <initializer_list>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace qclift::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 16>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Words = hn::Vec<WordTag>;

HWY_INLINE Floats All(float value) { return hn::Set(FloatTag(), value); }
HWY_INLINE Words AllWords(uint32_t value) { return hn::Set(WordTag(), value); }
HWY_INLINE Floats AsFloats(Words words) { return hn::BitCast(FloatTag(), words); }
HWY_INLINE Words AsWords(Floats floats) { return hn::BitCast(WordTag(), floats); }
HWY_INLINE Floats ValueOf(Words words) {
  return hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), words));
}

// The highest coefficient comes first.
HWY_INLINE Floats Polynomial(Floats x, std::initializer_list<float> coefficients) {
  Floats sum = All(0);
  for (const float coefficient : coefficients) sum = (sum * x) + All(coefficient);
  return sum;
}

// For a positive, normal x = m * 2^e with m near 1: log m = 2 atanh((m - 1) / (m + 1)).
HWY_INLINE Floats Logarithm(Floats x) {
  constexpr uint32_t kRootOfHalf = 0x3f3504f3;
  const auto exponent =
      hn::ShiftRight<23>(hn::BitCast(IntTag(), AsWords(x) - AllWords(kRootOfHalf)));
  const Floats m = AsFloats(AsWords(x) - hn::BitCast(WordTag(), hn::ShiftLeft<23>(exponent)));
  const Floats z = (m - All(1)) / (m + All(1));
  return (z * Polynomial(z * z, {2.F / 9, 2.F / 7, 2.F / 5, 2.F / 3, 2})) +
         (hn::ConvertTo(FloatTag(), exponent) * All(std::numbers::ln2_v<float>));
}

// For |x| < 87.
HWY_INLINE Floats Exponential(Floats x) {
  const Floats twos = hn::Round(x * All(std::numbers::log2e_v<float>));
  const Floats rest = x - (twos * All(std::numbers::ln2_v<float>));
  const Floats power = Polynomial(rest, {1.F / 720, 1.F / 120, 1.F / 24, 1.F / 6, 1.F / 2, 1, 1});
  return AsFloats(AsWords(power) +
                  hn::BitCast(WordTag(), hn::ShiftLeft<23>(hn::ConvertTo(IntTag(), twos))));
}

template <int... kTurns>
HWY_INLINE void Stir(Words& x, Words& y) {
  ((x = x + y, y = hn::Xor(hn::RotateRight<32 - kTurns>(y), x)), ...);
}

// Threefry-2x32 with 16 rounds (Salmon, Moraes, Dror and Shaw, 2011), on the counter (x, y).
HWY_INLINE void Threefry(uint64_t key, Words& x, Words& y) {
  const auto low = static_cast<uint32_t>(key);
  const auto high = static_cast<uint32_t>(key >> 32);
  const uint32_t keys[] = {low, high, low ^ high ^ 0x1bd11bda};
  for (uint32_t step = 0; step <= 4; ++step) {
    x = x + AllWords(keys[step % 3]);
    y = y + AllWords(keys[(step + 1) % 3] + step);
    if (step % 2 == 0 && step < 4) Stir<13, 15, 26, 6>(x, y);
    if (step % 2 == 1) Stir<17, 29, 16, 24>(x, y);
  }
}

// Fills `count` values, a multiple of 32, by Box and Muller's method. Tails reach 6.6 deviations.
HWY_INLINE void DrawNormals(uint64_t key, uint32_t stream, float* out, int count) {
  const auto lanes = static_cast<int>(hn::Lanes(FloatTag()));
  for (int first = 0; first < count / 2; first += lanes) {
    Words x = hn::Iota(WordTag(), static_cast<uint32_t>(first));
    Words y = AllWords(stream);
    Threefry(key, x, y);
    const Floats uniform = (ValueOf(hn::ShiftRight<1>(x)) + All(0.5F)) * All(0x1p-31F);
    const Floats radius = hn::Sqrt(hn::Abs(All(2) * Logarithm(uniform)));
    // Half a turn, and a spare bit for the other half.
    const Floats angle = ValueOf(y) * All(std::numbers::pi_v<float> * 0x1p-32F);
    const Floats square = angle * angle;
    const Floats sine = angle * Polynomial(square, {-1.F / 39916800, 1.F / 362880, -1.F / 5040,
                                                    1.F / 120, -1.F / 6, 1});
    const Floats cosine =
        Polynomial(square, {-1.F / 3628800, 1.F / 40320, -1.F / 720, 1.F / 24, -1.F / 2, 1});
    hn::StoreU(radius * sine, FloatTag(), out + first);
    hn::StoreU(hn::Xor(radius * cosine, AsFloats(hn::ShiftLeft<31>(x))), FloatTag(),
               out + (count / 2) + first);
  }
}

}  // namespace qclift::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
