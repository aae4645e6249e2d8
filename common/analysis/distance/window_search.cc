#include "common/analysis/distance/window_search.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "common/support/bits.h"

namespace qclift {
namespace {

// Where the build may not assume the instruction, std::popcount is a call, and much slower.
int OnesIn(uint64_t x) {
  x -= (x >> 1) & 0x5555555555555555;
  x = (x & 0x3333333333333333) + ((x >> 2) & 0x3333333333333333);
  return static_cast<int>((((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56);
}

// Gauss-Jordan elimination on one block. Row i has the only 1 of column pivots[i].
void PivotOnBlock(int block, int lift, BitMatrix& rows, std::vector<int>& pivots) {
  for (int bit = block * lift; bit < (block + 1) * lift; ++bit) {
    if (rows.Pivot(static_cast<int>(pivots.size()), bit)) pivots.push_back(bit);
  }
}

}  // namespace

void WindowSearch::Sums::Offer(ShiftOrbit orbit) {
  if (!lightest.empty() && orbit.least.size() > lightest.begin()->least.size()) return;
  if (!lightest.empty() && orbit.least.size() < lightest.begin()->least.size()) lightest.clear();
  lightest.insert(std::move(orbit));
}

// One thread's share of the sums of `size` rows. A piece is a choice of the first few rows.
class WindowSearch::SumWalk {
 public:
  SumWalk(const WindowSearch& search, Round round, Crew& crew)
      : search_(search),
        window_(search.windows_[round.window]),
        size_(round.rows),
        piece_size_(std::clamp(size_ - 2, 1, 3)),
        crew_(crew),
        most_weight_(round.most_weight) {}

  Sums Run() {
    for (const int leader : window_.leaders) Add(leader, 0);
    return std::move(found_);
  }

  int64_t Pieces() const {
    int64_t pieces = 0;
    for (const int leader : window_.leaders) {
      const int64_t choices = std::max(0, search_.dimension_ - leader - 1 - size_ + piece_size_);
      pieces += piece_size_ == 1 ? 1 : piece_size_ == 2 ? choices : choices * (choices - 1) / 2;
    }
    return pieces;
  }

 private:
  void Add(int row, uint64_t sample) {
    sample ^= window_.samples[row];
    chosen_.push_back(row);
    const int left = size_ - static_cast<int>(chosen_.size());
    if (std::ssize(chosen_) != piece_size_ || TakesPiece()) {
      if (left == 0) {
        Consider();
      } else if (left == 2) {
        AddLastTwo(row + 1, sample);
      } else {
        for (int next = row + 1; next + left <= search_.dimension_; ++next) {
          if (!crew_.stop().raised()) Add(next, sample);
        }
      }
    }
    chosen_.pop_back();
  }

  void AddLastTwo(int from, uint64_t sample) {
    const uint64_t* samples = window_.samples.data();
    const int end = search_.dimension_;
    const int spare = most_weight_ - size_;
    for (int i = from; i < end; ++i) {
      const uint64_t with_one = sample ^ samples[i];
      for (int j = i + 1; j < end; ++j) {
        if (OnesIn(with_one ^ samples[j]) > spare) [[likely]] {
          continue;
        }
        chosen_.insert(chosen_.end(), {i, j});
        Consider();
        chosen_.resize(size_ - 2);
      }
    }
  }

  bool TakesPiece() {
    if (taken_ < met_) taken_ = crew_.Take();
    return taken_ == met_++;
  }

  void Consider() {
    const BitMatrix& rows = window_.rows;
    sum_.assign(rows[chosen_[0]], rows[chosen_[0] + 1]);
    for (int i = 1; i < size_; ++i) {
      std::transform(sum_.begin(), sum_.end(), rows[chosen_[i]], sum_.begin(), std::bit_xor());
    }
    int weight = 0;
    for (const uint64_t word : sum_) weight += OnesIn(word);
    if (weight > most_weight_) return;
    most_weight_ = weight;
    std::vector<int> ones;
    ForEachIn(sum_.data(), static_cast<int>(sum_.size()), [&](int bit) { ones.push_back(bit); });
    found_.Offer(ShiftOrbitOf(ones, search_.lift_));
  }

  const WindowSearch& search_;
  const Window& window_;
  const int size_;
  const int piece_size_;
  Crew& crew_;
  int most_weight_;
  int64_t met_ = 0;
  int64_t taken_ = -1;
  std::vector<int> chosen_;
  std::vector<uint64_t> sum_;
  Sums found_;
};

WindowSearch::WindowSearch(const Tableau& code, int length, int lift, const StopFlag& stop)
    : length_(length), lift_(lift), dimension_(code.dimension()) {
  BitMatrix rows(dimension_, length);
  for (int slot = 0; slot < dimension_; ++slot) {
    for (const int bit : code.WordOf(slot)) SetBit(rows[slot], bit);
  }
  std::vector<int> unused(length / lift);
  std::iota(unused.begin(), unused.end(), 0);
  constexpr size_t kMostWindows = 32;
  while (AddWindow(rows, unused) && windows_.size() < kMostWindows && !stop.raised()) {
  }
  done_.resize(windows_.size());
}

bool WindowSearch::AddWindow(BitMatrix rows, std::vector<int>& unused) {
  std::vector<int> pivots;
  // A block that adds little to the rank is worth more to a later window.
  std::erase_if(unused, [&](int block) {
    const size_t before = pivots.size();
    if (std::ssize(pivots) == dimension_) return false;
    PivotOnBlock(block, lift_, rows, pivots);
    if (2 * (pivots.size() - before) >= static_cast<size_t>(std::min(lift_, dimension_))) {
      return true;
    }
    pivots.resize(before);
    return false;
  });
  const int deficit = dimension_ - static_cast<int>(pivots.size());
  if (pivots.empty() && !windows_.empty()) return false;
  for (int block = 0; block < length_ / lift_; ++block) PivotOnBlock(block, lift_, rows, pivots);
  Window window{.rows = std::move(rows), .deficit = deficit};

  // Take a word's first block that is not zero, in the order of the pivots. The earlier blocks do
  // not fix its first bit, so that is a pivot; and some shift of the word has a 1 there.
  for (int row = 0; row < dimension_; ++row) {
    if (pivots[row] % lift_ == 0) window.leaders.push_back(row);
  }
  window.samples.resize(dimension_);
  for (int bit = length_ - 1, taken = 0; bit >= 0 && taken < 64; --bit) {
    if (std::ranges::count(pivots, bit) > 0) continue;
    for (int row = 0; row < dimension_; ++row) {
      if (HasBit(window.rows[row], bit)) window.samples[row] |= BitInWord(taken);
    }
    ++taken;
  }
  windows_.push_back(std::move(window));
  return true;
}

double WindowSearch::StepsOfRound(const Window& window, int rows) const {
  double sums = 0;
  for (const int leader : window.leaders) {
    double ways = 1;
    for (int i = 1; i < rows; ++i) ways *= std::max(0, dimension_ - leader - i) / (1.0 * i);
    sums += ways;
  }
  return sums;
}

std::vector<int> WindowSearch::Plan(int weight) const {
  std::vector<int> plan = done_;
  while (std::ranges::max(plan) < dimension_) {
    int unseen_weight = 0;
    std::vector<std::pair<double, int>> next_steps;  // To raise that by 1, and where.
    for (int at = 0; at < std::ssize(windows_); ++at) {
      const Window& window = windows_[at];
      unseen_weight += std::max(0, plan[at] + 1 - window.deficit);
      double steps = 0;
      for (int rows = plan[at] + 1; rows <= std::max(plan[at] + 1, window.deficit); ++rows) {
        steps += StepsOfRound(window, rows);
      }
      next_steps.emplace_back(steps, at);
    }
    if (unseen_weight > weight) break;
    ++plan[std::ranges::min(next_steps).second];
  }
  return plan;
}

double WindowSearch::StepsFor(int weight) const {
  const std::vector<int> plan = Plan(weight);
  double sums = 0;
  for (size_t at = 0; at < plan.size(); ++at) {
    for (int rows = done_[at] + 1; rows <= plan[at]; ++rows) {
      sums += StepsOfRound(windows_[at], rows);
    }
  }
  // From about this weight on, the samples dismiss few sums.
  constexpr int kHeavy = 32;
  return sums * (weight < kHeavy ? 2 : 20 + (4 * WordsFor(length_)));
}

bool WindowSearch::Has(Round round) const {
  return round.window >= 0 && round.window < std::ssize(windows_) && round.rows >= 1 &&
         round.rows <= dimension_;
}

WindowSearch::Sums WindowSearch::Sum(Round round, Crew& crew) const {
  std::vector<Sums> parts(crew.threads());
  crew.Run(SumWalk(*this, round, crew).Pieces(),
           [&](int thread) { parts[thread] = SumWalk(*this, round, crew).Run(); });
  Sums sums{.complete = !crew.stop().raised()};
  for (const Sums& part : parts) {
    for (const ShiftOrbit& orbit : part.lightest) sums.Offer(orbit);
  }
  return sums;
}

WordCount WindowSearch::Words(int weight, const std::function<Sums(Round)>& sum) {
  const std::vector<int> plan = Plan(weight);
  // The windows take turns, since light words show early and then dismiss more sums.
  for (int size = 1; size <= std::ranges::max(plan); ++size) {
    for (size_t at = 0; at < plan.size(); ++at) {
      if (size <= done_[at] || size > plan[at]) continue;
      const int most = seen_.lightest.empty() ? length_ : static_cast<int>(Lightest().size());
      const Sums sums = sum({static_cast<int>(at), size, most});
      for (const ShiftOrbit& orbit : sums.lightest) seen_.Offer(orbit);
      if (!sums.complete) return {};
      done_[at] = size;
    }
  }
  WordCount count{.complete = true};
  if (std::ssize(Lightest()) != weight) return count;
  count.first = Lightest();
  for (const ShiftOrbit& orbit : seen_.lightest) count.words += orbit.size;
  return count;
}

std::vector<int> WindowSearch::Lightest() const {
  return seen_.lightest.empty() ? std::vector<int>() : seen_.lightest.begin()->least;
}

}  // namespace qclift
