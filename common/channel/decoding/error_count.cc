#include "common/channel/decoding/error_count.h"

#include <boost/math/special_functions/beta.hpp>

#include <cmath>

#include "common/support/limits.h"

namespace qclift {
namespace {

Interval BinomialInterval(double hits, double trials) {
  constexpr double kRisk = 0.05;
  if (trials == 0) return {0, 1};
  if (hits == 0) return {0, -std::expm1(std::log(kRisk) / trials)};
  return {boost::math::ibeta_inv(hits, trials - hits + 1, kRisk / 2),
          hits >= trials ? 1 : boost::math::ibetac_inv(hits + 1, trials - hits, kRisk / 2)};
}

}  // namespace

void ErrorCount::Add(const Failure& failure) {
  ++frame_errors;
  ml_errors += failure.is_ml_error ? 1 : 0;
  bit_errors += failure.bit_errors;
  bit_errors_squared += std::pow(failure.bit_errors, 2);
  ++endings[failure.a > kMaxStructureSize ? Ending{}
                                          : Ending{failure.a, failure.b, failure.is_lets}];
}

double ErrorCount::Fer() const {
  return static_cast<double>(frame_errors) / std::max(1.0, static_cast<double>(frames));
}

Interval ErrorCount::FerInterval() const {
  return BinomialInterval(static_cast<double>(frame_errors), static_cast<double>(frames));
}

Interval ErrorCount::BerInterval(int counted_bits) const {
  if (bit_errors == 0) return FerInterval();
  const double burst = bit_errors_squared / static_cast<double>(bit_errors);
  const Interval bursts = BinomialInterval(
      std::min(static_cast<double>(bit_errors) / burst, static_cast<double>(frames)),
      static_cast<double>(frames));
  return {bursts.low * burst / counted_bits, bursts.high * burst / counted_bits};
}

std::vector<std::pair<int, int>> RangesToAvoid(
    const std::map<ErrorCount::Ending, int64_t>& endings) {
  std::vector<std::pair<int64_t, std::pair<int, int>>> classes;
  int64_t total = 0;
  for (const auto& [ending, count] : endings) {
    if (!ending.is_lets || ending.a > 12 || ending.b > 4) continue;
    classes.push_back({-count, {ending.a, ending.b}});
    total += count;
  }
  std::ranges::sort(classes);
  std::vector<std::pair<int, int>> ranges;
  const auto holds = [](std::pair<int, int> range, std::pair<int, int> other) {
    return range.first >= other.first && range.second >= other.second;
  };
  int64_t held = 0;
  for (const auto& one : classes) {
    if (10 * held >= 9 * total) break;
    held -= one.first;
    if (std::ranges::any_of(ranges, [&](auto range) { return holds(range, one.second); })) continue;
    std::erase_if(ranges, [&](auto range) { return holds(one.second, range); });
    ranges.push_back(one.second);
  }
  std::ranges::sort(ranges);
  return ranges;
}

// An LP decoder takes one frame at a time, and the others a few vectors of them.
ErrorCounter::ErrorCounter(ErrorCount count, Limits limits, const DecoderSettings& decoder)
    : count_(std::move(count)),
      limits_(limits),
      smallest_block_(decoder.lp == LpMethod::kNone ? 64 : 1),
      largest_block_(smallest_block_),
      next_(count_.frames) {}

std::optional<ErrorCounter::Block> ErrorCounter::Lend(int threads) {
  constexpr double kMostFailures = 2000;
  constexpr size_t kMostEarly = 10'000;  // Blocks that wait for one that is lost.
  if (done()) return std::nullopt;
  if (!returned_.empty()) {
    const Block block = returned_.back();
    returned_.pop_back();
    return block;
  }
  if (next_ >= limits_.frames || early_.size() > kMostEarly) return std::nullopt;
  // Blocks stay small beside the frames so far, and beside those that the errors still wanted will
  // take.
  const double frames_for_an_error =
      static_cast<double>(count_.frames) / static_cast<double>(count_.frame_errors + 1);
  const double errors =
      std::min({kMostFailures * threads, static_cast<double>(limits_.errors - count_.frame_errors),
                static_cast<double>(count_.frame_errors + 1)});
  const auto wanted = static_cast<int64_t>(frames_for_an_error * errors / threads / 2);
  const Block block{
      next_, std::min(std::clamp(wanted, smallest_block_, largest_block_), limits_.frames - next_)};
  next_ += block.count;
  return block;
}

void ErrorCounter::Settle(Block block, std::vector<Failure> failures) {
  early_[block.first] = {block.count, std::move(failures)};
  while (!done() && early_.contains(count_.frames)) {
    const auto [count, found] = std::move(early_.extract(count_.frames).mapped());
    count_.frames += count;
    for (const Failure& failure : found) {
      count_.Add(failure);
      if (count_.frame_errors < limits_.errors) continue;
      count_.frames = failure.frame + 1;
      break;
    }
  }
}

void ErrorCounter::Pace(Block block, double seconds, double wanted) {
  constexpr double kShortest = 1e-5;
  const double frames = static_cast<double>(block.count) * wanted / std::max(kShortest, seconds);
  largest_block_ = std::max(smallest_block_, static_cast<int64_t>(std::min(frames, 1e12)));
}

double ErrorCounter::ShareDone() const {
  return std::min(
      1.0,
      std::max(static_cast<double>(count_.frames) / static_cast<double>(limits_.frames),
               static_cast<double>(count_.frame_errors) / static_cast<double>(limits_.errors)));
}

}  // namespace qclift
