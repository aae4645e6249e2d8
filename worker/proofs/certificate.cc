#include "worker/proofs/certificate.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "common/problem/plans.h"
#include "common/support/clock.h"
#include "common/support/random.h"
#include "worker/proofs/ordered_output.h"
#include "worker/proofs/proof_tree.h"

namespace qclift {
namespace {

constexpr int kDealtDepth = 2;  // Threads and parts share out the nodes with three columns.

// Every thread walks the top of each tree, and writes the pieces that it takes. A piece is a few
// dealt branches, with the lines of the top that come before and between them.
class CertificateWalk {
 public:
  CertificateWalk(const MinimumClaim& claim, const CertificateFile& file, const Plan& plan,
                  Crew& crew, OrderedOutput& output, std::atomic<int64_t>& text_bytes)
      : claim_(claim),
        file_(file),
        plan_(plan),
        crew_(crew),
        output_(output),
        text_bytes_(text_bytes),
        taken_(crew.Take()) {}

  absl::Status Run() {
    Write(file_.part == 0 ? HeadOfCertificate(claim_, file_.parts)
                          : HeadOfPart(file_.part, file_.parts));
    for (int lift = 1; lift < claim_.matrix.lift && !Ended(); ++lift) {
      if (const std::optional<int> theorem = TheoremAgainst(claim_.problem, lift)) {
        WriteTop(fmt::format("theorem {} {}\n", lift, *theorem));
      } else {
        ProofTree tree(claim_.problem, plan_, lift, crew_.stop());
        WalkTop(tree, 0, 0);
      }
    }
    Write("end\n");
    EndPiece();
    if (Ended()) output_.Abandon();
    return status_;
  }

 private:
  bool Ended() const { return output_ended_ || !status_.ok() || crew_.stop().raised(); }

  void Write(const std::string& lines) {
    if (piece_ == taken_) text_ += lines;
  }
  void WriteTop(const std::string& lines) {
    if (file_.part == 0) Write(lines);
  }

  void Flush(bool is_last) {
    if (Ended()) return;
    text_bytes_ += std::ssize(text_);
    output_ended_ = !output_.Add(piece_, file_.plain ? text_ : Gzipped(text_), is_last);
    text_.clear();
  }

  void EndPiece() {
    if (piece_ == taken_) {
      Flush(true);
      taken_ = crew_.Take();
    }
    ++piece_;
  }

  ProofTree::Node Enter(ProofTree& tree, int depth, int child, std::string& text) {
    const ProofTree::Node node = tree.Enter(depth, child, text);
    if (node.is_solution) {
      const ExponentMatrix matrix = tree.Matrix();
      status_ = absl::FailedPreconditionError(
          fmt::format("N = {} is not the least: N = {} has a solution, with the shifts {}",
                      claim_.matrix.lift, matrix.lift, fmt::join(matrix.shifts, " ")));
    }
    return node;
  }

  void WalkTop(ProofTree& tree, int depth, int child) {
    std::string lines;
    const ProofTree::Node node = Enter(tree, depth, child, lines);
    WriteTop(lines);
    for (int next = 0; next < node.children && !Ended(); ++next) {
      depth + 1 < kDealtDepth ? WalkTop(tree, depth + 1, next) : Deal(tree, next);
    }
    if (node.is_open) WriteTop("count\n");
  }

  void Deal(ProofTree& tree, int child) {
    constexpr int kBranchesInAPiece = 4;
    const int part = file_.parts == 0 ? 0 : 1 + static_cast<int>(dealt_++ % file_.parts);
    if (part != file_.part) {
      return WriteTop(fmt::format("defer {} {}\n", tree.PointOf(kDealtDepth, child), part));
    }
    if (piece_ == taken_) WalkBelow(tree, kDealtDepth, child);
    if (++in_file_ % kBranchesInAPiece == 0) EndPiece();
  }

  void WalkBelow(ProofTree& tree, int depth, int child) {
    constexpr size_t kBlock = 1 << 20;
    const ProofTree::Node node = Enter(tree, depth, child, text_);
    for (int next = 0; next < node.children && !Ended(); ++next) WalkBelow(tree, depth + 1, next);
    if (node.is_open) text_ += "count\n";
    if (text_.size() >= kBlock) Flush(false);
  }

  const MinimumClaim& claim_;
  const CertificateFile& file_;
  const Plan& plan_;
  Crew& crew_;
  OrderedOutput& output_;
  std::atomic<int64_t>& text_bytes_;
  int64_t taken_;
  int64_t piece_ = 0;
  int64_t dealt_ = 0;
  int64_t in_file_ = 0;
  std::string text_;
  bool output_ended_ = false;
  absl::Status status_;
};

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

absl::Status WriteCertificate(const MinimumClaim& claim, const CertificateFile& file, Crew& crew,
                              std::ostream& out, std::atomic<int64_t>& text_bytes) {
  QCLIFT_ASSIGN_OR_RETURN(const auto plan, PlanFor(claim.problem));
  OrderedOutput output(out);
  std::vector<absl::Status> outcomes(crew.threads());
  crew.Run(0, [&](int thread) {
    outcomes[thread] = CertificateWalk(claim, file, *plan, crew, output, text_bytes).Run();
  });
  for (const absl::Status& outcome : outcomes) QCLIFT_RETURN_IF_ERROR(outcome);
  return crew.stop().raised() ? absl::CancelledError("stopped before it was complete")
                              : absl::OkStatus();
}

}  // namespace qclift
