#include "worker/finders/sum_tables.h"

#include <algorithm>
#include <bit>

#include "common/support/modular.h"
#include "worker/finders/window_kernels.h"

namespace qclift {
namespace {

// A product of two residues is divided exactly by a reciprocal of so many bits.
constexpr int kReciprocalBits = 44;
static_assert(int64_t{kMaxLift} * kMaxLift * kMaxLift <= int64_t{1} << kReciprocalBits);

void Set(uint64_t* table, int bit) { table[bit >> 6] |= uint64_t{1} << (bit & 63); }

}  // namespace

SumTables::SumTables(int lift, Budget& budget)
    : lift_(lift),
      reciprocal_(((uint64_t{1} << kReciprocalBits) / lift) + 1),
      words_(((lift / (64 * kWindowWords)) + 1) * kWindowWords),
      stride_((2 * words_) + kWindowWords),
      budget_(budget) {}

bool SumTables::Fits(const SumPlan& plan, int size) const {
  constexpr size_t kMostWords = size_t{1} << 23;
  return (plan.tables.size() + 1) * stride_ * (size + 1) <= kMostWords;
}

void SumTables::Start(const SumPlan& plan, int size) {
  plan_ = &plan;
  list_.clear();
  level_words_ = (plan.tables.size() + 1) * stride_;
  bits_.resize(std::max(bits_.size(), level_words_ * (size + 1)));
  std::fill_n(bits_.begin(), level_words_, 0);
  uint64_t* table = bits_.data();
  for (const SumPlan::Table& planned : plan.tables) {
    if (planned.holds_zero) {
      Set(table, 0);
      Set(table, lift_);
    }
    table += stride_;
  }
  // The values from N on are banned from the start, so that counts need no mask.
  table[lift_ / 64] = ~uint64_t{0} << (lift_ % 64);
  std::fill(table + (lift_ / 64) + 1, table + words_, ~uint64_t{0});
  budget_.Spend(static_cast<int64_t>(level_words_ / 16));
}

int SumTables::Times(int weight, int value) const {
  const int product = weight * value;
  return product - (lift_ * static_cast<int>((product * reciprocal_) >> kReciprocalBits));
}

std::span<const uint32_t> SumTables::Windows(std::span<const SumPlan::Rotation> rotations,
                                             int value) {
  if (windows_.size() < rotations.size()) windows_.resize(rotations.size());
  uint32_t* start = windows_.data();
  for (const auto [weight, table] : rotations) {
    *start++ = static_cast<uint32_t>(table * stride_ * 64) + lift_ - Times(weight, value);
  }
  budget_.Spend(3 + static_cast<int64_t>((rotations.size() + 2) * (words_ + 8) / 24));
  return {windows_.data(), rotations.size()};
}

void SumTables::Repeat(uint64_t* table) const {
  const int seam = lift_ / 64;
  const int rest = lift_ % 64;
  table[seam] = (table[seam] & ((uint64_t{1} << rest) - 1)) | (table[0] << rest);
  CopyWindow(table, 64 - rest, words_, table + seam + 1);
}

void SumTables::Push(int value) {
  const uint64_t* old = Level();
  list_.push_back(value);
  uint64_t* const level = &bits_[list_.size() * level_words_];
  uint64_t* table = level;
  for (const SumPlan::Table& planned : plan_->tables) {
    if (planned.rotations.empty()) {
      std::copy_n(old, (lift_ / 32) + 1, table);
      budget_.Spend(static_cast<int64_t>(2 + (words_ / 8) + (planned.singles.size() / 2)));
    } else {
      UniteWindows(old, level, Windows(planned.rotations, value), words_, table);
      Repeat(table);
    }
    for (const int weight : planned.singles) {
      const int sum = Times(weight, value);
      Set(table, sum);
      Set(table, sum + lift_);
    }
    old += stride_;
    table += stride_;
  }
  UniteWindows(old, level, Windows(plan_->direct, value), words_, table);
  if (plan_->bans.empty()) return;
  ListAllowed(allowed_);
  for (const auto [divisor, place] : plan_->bans) {
    for (const int z : allowed_) {
      if (Holds(level + (place * stride_), Times(divisor, z))) Set(table, z);
    }
    budget_.Spend(std::ssize(allowed_) / 2);
  }
}

void SumTables::ListAllowed(std::vector<int>& allowed) {
  allowed.clear();
  const uint64_t* const banned = Banned();
  for (int word = 0; word <= lift_ / 64; ++word) {
    for (uint64_t left = ~banned[word]; left != 0; left &= left - 1) {
      allowed.push_back((64 * word) + std::countr_zero(left));
    }
  }
  budget_.Spend((lift_ / 64) + (std::ssize(allowed) / 2));
}

int SumTables::CountAllowed() { return CountGaps(Banned(), Level(), Windows({}, 0), words_); }

bool SumTables::AllowsAfter(int value, int other) {
  budget_.Spend(1 + (std::ssize(plan_->direct) / 4));
  return Allows(other) && std::ranges::none_of(plan_->direct, [&](SumPlan::Rotation rotation) {
           return Holds(Level() + (rotation.table * stride_),
                        SubMod(other, Times(rotation.weight, value), lift_));
         });
}

int SumTables::CountAllowedAfter(int value) {
  return CountGaps(Banned(), Level(), Windows(plan_->direct, value), words_);
}

}  // namespace qclift
