// Systematic encoding from H alone, which may lack rank (Richardson and Urbanke, 2001). With a
// staircase or a dual diagonal for its parity part, a word takes two passes over H.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "common/analysis/elimination.h"

namespace qclift {

class Encoder {
 public:
  static constexpr int kTogether = 64;

  // The information comes first wherever H allows it, unless its parity part plainly does.
  static absl::StatusOr<Encoder> For(const Code& code, const StopFlag& stop = StopFlag::Never());

  int length() const { return graph_.variables(); }
  int dimension() const { return static_cast<int>(information_.size()); }
  // In order.
  const std::vector<int>& information_positions() const { return information_; }

  // Bit t of messages[i] is the i-th bit of message t, and so for the words.
  std::vector<uint64_t> Encode(std::span<const uint64_t> messages) const;

 private:
  Encoder(TannerGraph graph, Triangle triangle, Core core);

  uint64_t Syndrome(int row, const std::vector<uint64_t>& words) const;

  TannerGraph graph_;
  Triangle triangle_;
  Core core_;
  std::vector<int> information_;
};

// For each bit, whether the code's Encoder puts information there. It takes about as long as the
// rank, and fails as that does.
absl::StatusOr<std::vector<bool>> InformationBitsOf(const Code& code, const StopFlag& stop);

// Row i is the word of the message whose only 1 is its i-th bit. It keeps the name and the
// puncturing. Fails past kMaxCodeEdges ones, and if the code has only the zero word.
absl::StatusOr<Code> GeneratorOf(const Code& code, const Encoder& encoder);

}  // namespace qclift
