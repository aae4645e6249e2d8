#include "common/channel/encoding/encoder.h"

#include <algorithm>
#include <array>

#include "common/support/bits.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

// The parity bits are the columns of the triangle's pivots and of the core.
struct ParityBits {
  Triangle triangle;
  Core core;
};

absl::StatusOr<ParityBits> ChooseParityBits(const TannerGraph& graph, bool solves,
                                            const StopFlag& stop) {
  constexpr size_t kQuickCore = 4096;
  const int length = graph.variables();
  const int parity = std::min(length, graph.checks());
  Triangle triangle = Triangulate(graph, length - parity, length, stop);
  bool from_the_right = true;
  if (Triangle left = Triangulate(graph, 0, parity, stop);
      4 * left.set_aside.size() < triangle.set_aside.size() &&
      std::ssize(left.set_aside) <= 2 * graph.lift()) {
    triangle = std::move(left);
    from_the_right = false;
  }
  if (triangle.set_aside.size() > kQuickCore) triangle = Triangulate(graph, 0, length, stop);
  QCLIFT_ASSIGN_OR_RETURN(Core core, Core::Of(graph, triangle, {from_the_right, solves}, stop));
  return ParityBits{std::move(triangle), std::move(core)};
}

std::vector<bool> BitsBeside(const Triangle& triangle, const Core& core, int length) {
  std::vector<bool> others(length, true);
  for (const auto& [row, column] : triangle.pivots) others[column] = false;
  for (const int column : core.columns()) others[column] = false;
  return others;
}

}  // namespace

absl::StatusOr<std::vector<bool>> InformationBitsOf(const Code& code, const StopFlag& stop) {
  QCLIFT_ASSIGN_OR_RETURN(const ParityBits parity,
                          ChooseParityBits(TannerGraph(code), false, stop));
  return BitsBeside(parity.triangle, parity.core, code.length());
}

absl::StatusOr<Encoder> Encoder::For(const Code& code, const StopFlag& stop) {
  TannerGraph graph(code);
  QCLIFT_ASSIGN_OR_RETURN(ParityBits parity, ChooseParityBits(graph, true, stop));
  return Encoder(std::move(graph), std::move(parity.triangle), std::move(parity.core));
}

Encoder::Encoder(TannerGraph graph, Triangle triangle, Core core)
    : graph_(std::move(graph)), triangle_(std::move(triangle)), core_(std::move(core)) {
  std::ranges::reverse(triangle_.pivots);
  const std::vector<bool> is_information = BitsBeside(triangle_, core_, length());
  for (int column = 0; column < length(); ++column) {
    if (is_information[column]) information_.push_back(column);
  }
}

uint64_t Encoder::Syndrome(int row, const std::vector<uint64_t>& words) const {
  uint64_t sum = 0;
  for (const int column : graph_.VariablesOf(row)) sum ^= words[column];
  return sum;
}

std::vector<uint64_t> Encoder::Encode(std::span<const uint64_t> messages) const {
  std::vector<uint64_t> words(length());
  const auto follow = [&] {
    for (const auto& [row, column] : triangle_.pivots) words[column] ^= Syndrome(row, words);
  };
  for (int i = 0; i < dimension(); ++i) words[information_[i]] = messages[i];
  follow();
  if (core_.columns().empty()) return words;
  std::vector<uint64_t> syndromes;
  syndromes.reserve(triangle_.set_aside.size());
  for (const int row : triangle_.set_aside) syndromes.push_back(Syndrome(row, words));
  const std::vector<uint64_t> values = core_.Solve(std::move(syndromes));
  for (size_t i = 0; i < values.size(); ++i) words[core_.columns()[i]] = values[i];
  follow();
  return words;
}

absl::StatusOr<Code> GeneratorOf(const Code& code, const Encoder& encoder) {
  const int rows = encoder.dimension();
  if (rows == 0) return BadInput("the code has only the zero word, and so no generator");
  Code generator{.block_rows = rows, .block_columns = encoder.length(), .name = code.name};
  for (const bool punctured : code.punctured) {
    generator.punctured.insert(generator.punctured.end(), code.lift, punctured);
  }
  for (int first = 0; first < rows; first += Encoder::kTogether) {
    std::vector<uint64_t> messages(rows);
    for (int i = first; i < std::min(rows, first + Encoder::kTogether); ++i) {
      messages[i] = BitInWord(i);
    }
    const std::vector<uint64_t> words = encoder.Encode(messages);
    std::array<std::vector<Circulant>, Encoder::kTogether> ones;
    for (int column = 0; column < encoder.length(); ++column) {
      for (const int t : BitsOf(words[column])) ones[t].push_back({first + t, column, 0});
    }
    for (const std::vector<Circulant>& row : ones) {
      generator.circulants.insert(generator.circulants.end(), row.begin(), row.end());
    }
    // The rows so far tell early that the whole will not fit.
    const auto so_far = static_cast<double>(generator.circulants.size());
    if (so_far > kMaxCodeEdges ||
        so_far * rows / (first + Encoder::kTogether) > 4 * kMaxCodeEdges) {
      return PastLimit("G is dense, and past the limit of {} ones; `qclift encode` needs no G",
                       kMaxCodeEdges);
    }
  }
  return generator;
}

}  // namespace qclift
