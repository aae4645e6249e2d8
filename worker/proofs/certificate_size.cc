#include "worker/proofs/certificate_size.h"

#include <algorithm>
#include <memory>
#include <string>

#include "common/problem/plans.h"
#include "common/support/clock.h"
#include "common/support/random.h"
#include "worker/proofs/gzip.h"
#include "worker/proofs/proof_tree.h"

namespace qclift {
namespace {

class SizeSampler {
 public:
  SizeSampler(const CertificateFile& file, const StopFlag& stop) : file_(file), stop_(stop) {}

  // `weight` is the number of nodes that this one stands for.
  void Descend(ProofTree& tree, int depth, int child, double weight) {
    constexpr double kDeferringBytes = 12;
    if (depth == kDealtDepth && file_.parts > 0) {
      if (file_.part == 0) total.text_bytes += weight * kDeferringBytes;
      if (file_.part == 0) return;
      weight /= file_.parts;
    }
    const Clock::time_point start = Clock::now();
    std::string lines;
    const ProofTree::Node node = tree.Enter(depth, child, lines);
    if (node.is_open) lines += "count\n";
    total.core_seconds += weight * SecondsSince(start);
    if (depth >= kDealtDepth || file_.part == 0) {
      total.text_bytes += weight * static_cast<double>(lines.size());
    }
    constexpr size_t kSampleBytes = 1 << 18;
    if (depth >= kDealtDepth && sample.size() < kSampleBytes) sample += lines;

    // One child from each of a few runs. The first children are the largest, so their runs are the
    // shortest.
    const int runs = std::min(node.children, depth < kDealtDepth + 2 ? 3 : 2);
    for (int run = 1, begin = 0; run <= runs && !stop_.raised(); ++run) {
      const auto end = static_cast<int>(
          std::max<int64_t>(begin + 1, int64_t{node.children} * run * run / (runs * runs)));
      if (end > node.children) break;
      Descend(tree, depth + 1, begin + random_.Below(end - begin), weight * (end - begin));
      begin = end;
    }
  }

  CertificateSize total;
  std::string sample;

 private:
  const CertificateFile& file_;
  const StopFlag& stop_;
  Random random_{1};
};

}  // namespace

absl::StatusOr<CertificateSize> EstimateCertificate(const MinimumClaim& claim,
                                                    const CertificateFile& file,
                                                    const StopFlag& stop) {
  QCLIFT_ASSIGN_OR_RETURN(const auto plan, PlanFor(claim.problem));
  constexpr double kShare = 0.02;
  constexpr double kMostSeconds = 5;
  const Clock::time_point start = Clock::now();
  SizeSampler sampler(file, stop);
  double rounds = 0;
  do {
    ++rounds;
    for (int lift = 1; lift < claim.matrix.lift; ++lift) {
      if (stop.raised()) return absl::CancelledError("stopped before it was complete");
      if (TheoremAgainst(claim.problem, lift)) continue;
      ProofTree tree(claim.problem, *plan, lift, stop);
      sampler.Descend(tree, 0, 0, 1);
    }
  } while (SecondsSince(start) <
           std::min(kMostSeconds, kShare * sampler.total.core_seconds / rounds));

  constexpr double kTheoremBytes = 13;
  const double head = static_cast<double>(HeadOfCertificate(claim, 0).size());
  const double text =
      (sampler.total.text_bytes / rounds) + head + (kTheoremBytes * claim.matrix.lift);
  constexpr double kPackedWithoutASample = 0.3;
  const std::string& sample = sampler.sample;
  const double packed = sample.size() < 1000 ? kPackedWithoutASample
                                             : static_cast<double>(Gzipped(sample).size()) /
                                                   static_cast<double>(sample.size());
  return CertificateSize{text, file.plain ? text : text * packed,
                         sampler.total.core_seconds / rounds};
}

}  // namespace qclift
