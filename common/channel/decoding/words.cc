#include "common/channel/decoding/words.h"

#include <algorithm>
#include <cmath>

#include "common/channel/decoding/lp_decoder.h"

namespace qclift {
namespace {

void SolveRelaxations(const Experiment& experiment, const TannerGraph& graph,
                      std::span<const float> llrs, std::span<uint8_t> bits, const StopFlag& stop) {
  LpDecoding decoding(graph, experiment.decoder.lp, experiment.decoder.rounds);
  const size_t length = graph.variables();
  for (size_t first = 0; first < llrs.size() && !stop.raised(); first += length) {
    const auto optimum = decoding.Decode(llrs.subspan(first, length), experiment.seed, stop);
    std::ranges::transform(optimum, &bits[first], [](double share) { return share > 0.5; });
  }
}

}  // namespace

absl::StatusOr<std::vector<uint8_t>> DecodeWords(const Code& code, const DecoderSettings& decoder,
                                                 std::vector<float> llrs, Crew& crew) {
  const Experiment experiment{code, decoder};
  QCLIFT_RETURN_IF_ERROR(Validate(experiment));
  const int64_t length = code.length();
  if (std::ssize(llrs) % length != 0) return BadInput("a word has {} values", length);
  const bool is_lp = decoder.lp != LpMethod::kNone;
  // Min-sum's messages stay below 1e4, so they cannot outweigh a bit that is certain. A linear
  // program scales its costs by the largest, and must still tell the others apart.
  const float surest = is_lp ? 1e3F : 1e7F;
  const auto top_level = static_cast<float>(decoder.top_level());
  const auto to_level = static_cast<float>(top_level / decoder.clip);
  for (float& llr : llrs) {
    if (std::isnan(llr)) return BadInput("a log-likelihood ratio is NaN; an erased bit has 0");
    llr = decoder.bits == 0 ? std::clamp(llr, -surest, surest)
                            : std::clamp(std::nearbyint(llr * to_level), -top_level, top_level);
  }
  const TannerGraph graph(code);
  std::vector<uint8_t> bits(llrs.size());
  // A piece is large enough to keep the vectors' lanes busy.
  const int64_t piece = length * (is_lp ? 8 : 256);
  const int64_t pieces = (std::ssize(llrs) + piece - 1) / piece;
  crew.Run(pieces, [&](int /*thread*/) {
    for (int64_t i = crew.Take(); i < pieces && !crew.stop().raised(); i = crew.Take()) {
      const int64_t size = std::min(piece, std::ssize(llrs) - (i * piece));
      (is_lp ? SolveRelaxations : PassMessages)(
          experiment, graph, std::span(llrs).subspan(i * piece, size),
          std::span(bits).subspan(i * piece, size), crew.stop());
    }
  });
  if (crew.stop().raised()) return absl::CancelledError("stopped before all words were decoded");
  return bits;
}

}  // namespace qclift
