// The job behind `certify`. It walks the top of each tree itself, and leaves the branches on three
// columns to a task. The file's bytes do not depend on threads or workers.

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/problem/plans.h"
#include "common/support/stop_timer.h"
#include "proto/wire/convert.h"
#include "proto/work/kind.h"
#include "qclift/v1/proofs_work.pb.h"
#include "worker/proofs/claim.h"
#include "worker/proofs/gzip.h"
#include "worker/proofs/proof_tree.h"

namespace qclift {
namespace {

using Section = v1::CertificateTask::Section;

absl::StatusOr<MinimumClaim> ClaimOf(const v1::CertificateJob& job) {
  QCLIFT_ASSIGN_OR_RETURN(Problem problem, FromWire(job.problem()));
  return MinimumClaim{std::move(problem), FromWire(job.matrix())};
}

// Fails if the node is a solution.
absl::StatusOr<ProofTree::Node> EnterNode(const MinimumClaim& claim, ProofTree& tree, int depth,
                                          int child, std::string& text) {
  const ProofTree::Node node = tree.Enter(depth, child, text);
  if (!node.is_solution) return node;
  const ExponentMatrix matrix = tree.Matrix();
  return absl::FailedPreconditionError(
      fmt::format("N = {} is not the least: N = {} has a solution, with the shifts {}",
                  claim.matrix.lift, matrix.lift, fmt::join(matrix.shifts, " ")));
}

// A piece is a few branches of one section. Its first piece has the section's lines too.
class CertificateTask final : public TaskOf<v1::CertificateTask, v1::CertificateText> {
 public:
  CertificateTask(Request request, MinimumClaim claim)
      : request_(std::move(request)), claim_(std::move(claim)) {
    for (const Section& section : request_.sections()) {
      first_pieces_.push_back(first_pieces_.back() + 1 +
                              (std::max(0, section.branches() - 1) / kBranchesInAPiece));
    }
  }

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(MinimumClaim claim, ClaimOf(request.job()));
    return std::make_unique<CertificateTask>(request, std::move(claim));
  }

  absl::StatusOr<int64_t> Split(const StopFlag& /*stop*/) const override {
    return first_pieces_.back();
  }
  bool StartsSmall() const override { return true; }

  std::string TakeOutput(Message& partial) const override {
    return std::move(*static_cast<Partial&>(partial).mutable_output());
  }

 private:
  static constexpr int kBranchesInAPiece = 4;

  absl::Status Run(Crew& crew, Partial& partial) const override {
    QCLIFT_ASSIGN_OR_RETURN(const auto plan, PlanFor(claim_.problem));
    std::unique_ptr<ProofTree> tree;
    const Section* entered = nullptr;
    for (int64_t piece = 0;
         !crew.stop().raised() && (piece = crew.Take()) < first_pieces_.back();) {
      const auto first_piece = std::ranges::upper_bound(first_pieces_, piece) - 1;
      const Section& section =
          request_.sections(static_cast<int>(first_piece - first_pieces_.begin()));
      if (section.branches() > 0 && std::exchange(entered, &section) != &section) {
        std::string written;
        tree = std::make_unique<ProofTree>(claim_.problem, *plan, section.lift(), crew.stop());
        tree->Enter(0, 0, written);
        tree->Enter(1, section.second(), written);
      }
      std::string text = piece == *first_piece ? section.lines() : "";
      const auto first = static_cast<int>(piece - *first_piece) * kBranchesInAPiece;
      for (int i = first;
           i < std::min(section.branches(), first + kBranchesInAPiece) && !crew.stop().raised();
           ++i) {
        const int child = section.first() + (i * std::max(1, request_.job().parts()));
        QCLIFT_RETURN_IF_ERROR(WriteBranch(*tree, kDealtDepth, child, crew.stop(), text, partial));
      }
      Flush(text, partial);
    }
    return absl::OkStatus();
  }

  absl::Status WriteBranch(ProofTree& tree, int depth, int child, const StopFlag& stop,
                           std::string& text, Partial& partial) const {
    constexpr size_t kBlock = 1 << 20;
    QCLIFT_ASSIGN_OR_RETURN(const ProofTree::Node node,
                            EnterNode(claim_, tree, depth, child, text));
    for (int next = 0; next < node.children && !stop.raised(); ++next) {
      QCLIFT_RETURN_IF_ERROR(WriteBranch(tree, depth + 1, next, stop, text, partial));
    }
    if (node.is_open) text += "count\n";
    if (text.size() >= kBlock) Flush(text, partial);
    return absl::OkStatus();
  }

  void Flush(std::string& text, Partial& partial) const {
    partial.set_text_bytes(partial.text_bytes() + std::ssize(text));
    partial.mutable_output()->append(request_.job().plain() ? text : Gzipped(text));
    partial.set_bytes(std::ssize(partial.output()));
    text.clear();
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    if (partial.bytes() <= 0) return absl::InternalError("a worker has left out some branches");
    total.set_bytes(total.bytes() + partial.bytes());
    total.set_text_bytes(total.text_bytes() + partial.text_bytes());
    return absl::OkStatus();
  }

  const Request request_;
  const MinimumClaim claim_;
  std::vector<int64_t> first_pieces_ = {0};  // Of each section, and then their number.
};

// Walks the tops of the trees, and deals out the branches below them to the parts in turn.
class SectionMaker {
 public:
  SectionMaker(const v1::CertificateJob& job, const MinimumClaim& claim, const StopFlag& stop)
      : job_(job), claim_(claim), stop_(stop) {}

  absl::StatusOr<v1::CertificateTask> Run() {
    QCLIFT_ASSIGN_OR_RETURN(const auto plan, PlanFor(claim_.problem));
    *task_.mutable_job() = job_;
    lines_ = job_.part() == 0 ? HeadOfCertificate(claim_, job_.parts())
                              : HeadOfPart(job_.part(), job_.parts());
    for (int lift = 1; lift < claim_.matrix.lift && !stop_.raised(); ++lift) {
      if (const std::optional<int> theorem = TheoremAgainst(claim_.problem, lift)) {
        WriteTop(fmt::format("theorem {} {}\n", lift, *theorem));
        continue;
      }
      ProofTree tree(claim_.problem, *plan, lift, stop_);
      QCLIFT_RETURN_IF_ERROR(WalkTop(tree, lift, 0, 0));
    }
    task_.add_sections()->set_lines(lines_ + "end\n");
    return std::move(task_);
  }

 private:
  void WriteTop(const std::string& lines) {
    if (job_.part() == 0) lines_ += lines;
  }

  absl::Status WalkTop(ProofTree& tree, int lift, int depth, int child) {
    std::string lines;
    QCLIFT_ASSIGN_OR_RETURN(const ProofTree::Node node,
                            EnterNode(claim_, tree, depth, child, lines));
    WriteTop(lines);
    for (int next = 0; depth == 0 && next < node.children && !stop_.raised(); ++next) {
      QCLIFT_RETURN_IF_ERROR(WalkTop(tree, lift, 1, next));
    }
    if (depth == 1) Deal(tree, lift, child, node.children);
    if (node.is_open) WriteTop("count\n");
    return absl::OkStatus();
  }

  void Deal(const ProofTree& tree, int lift, int second, int children) {
    Section section;
    for (int child = 0; child < children; ++child) {
      const int part = job_.parts() == 0 ? 0 : 1 + static_cast<int>(dealt_++ % job_.parts());
      if (part != job_.part()) {
        WriteTop(fmt::format("defer {} {}\n", tree.PointOf(kDealtDepth, child), part));
        continue;
      }
      if (section.branches() == 0) section.set_first(child);
      section.set_branches(section.branches() + 1);
    }
    if (section.branches() == 0) return;
    section.set_lines(std::exchange(lines_, ""));
    section.set_lift(lift);
    section.set_second(second);
    *task_.add_sections() = std::move(section);
  }

  const v1::CertificateJob& job_;
  const MinimumClaim& claim_;
  const StopFlag& stop_;
  v1::CertificateTask task_;
  std::string lines_;  // Since the last section.
  int64_t dealt_ = 0;
};

absl::Status CheckCertificateJob(const v1::CertificateJob& job) {
  QCLIFT_ASSIGN_OR_RETURN(const MinimumClaim claim, ClaimOf(job));
  if (job.part() < 0 || job.part() > job.parts() || job.parts() > kMaxCertificateParts) {
    return BadInput("a certificate has up to {} parts, and the job names one of them or 0",
                    kMaxCertificateParts);
  }
  QCLIFT_RETURN_IF_ERROR(CertificatesCover(claim.problem));
  QCLIFT_RETURN_IF_ERROR(Validate(claim.problem));
  QCLIFT_RETURN_IF_ERROR(ValidateLift(claim.matrix.lift));
  QCLIFT_RETURN_IF_ERROR(CheckShape(claim.problem.base, claim.matrix));
  return CertificatesCover(claim);
}

absl::StatusOr<v1::CertificateAnswer> RunCertificateJob(const v1::CertificateJob& job,
                                                        Director& director) {
  QCLIFT_ASSIGN_OR_RETURN(const MinimumClaim claim, ClaimOf(job));
  const StopTimer timer(director.seconds_left(), director.stop());
  director.Show("walking the tops of the trees");
  QCLIFT_ASSIGN_OR_RETURN(const v1::CertificateTask task,
                          SectionMaker(job, claim, timer.flag()).Run());
  const auto show = [&](const v1::CertificateText& text, double share) {
    director.Show(fmt::format("{:.1f} MB written, for {:.0f}% of the branches",
                              static_cast<double>(text.bytes()) / 1e6, 100 * share));
    return true;
  };
  QCLIFT_ASSIGN_OR_RETURN(const auto result, director.Run<CertificateTask>(
                                                 task, {.stop = &timer.flag(), .watch = show}));
  if (!result.is_complete) return absl::CancelledError("stopped before it was complete");
  v1::CertificateAnswer answer;
  *answer.mutable_job() = job;
  answer.set_bytes(result.total.bytes());
  answer.set_text_bytes(result.total.text_bytes());
  return answer;
}

}  // namespace

Kinds CertificateKinds() {
  return {JobKind(CheckCertificateJob, RunCertificateJob), TaskKind<CertificateTask>()};
}

}  // namespace qclift
