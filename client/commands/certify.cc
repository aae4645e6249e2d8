#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <ostream>
#include <string>
#include <tuple>

#include "client/api/prepare.h"
#include "client/cli/interrupt.h"
#include "client/cli/least_matrix.h"
#include "client/cli/options.h"
#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "common/support/clock.h"
#include "common/support/file.h"
#include "common/support/stop_timer.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"
#include "qclift/v1/proofs_work.pb.h"
#include "worker/proofs/certificate_size.h"

namespace qclift {
namespace {

absl::StatusOr<CertificateFile> ReadCertificateFile(const Arguments& arguments) {
  CertificateFile file{.plain = arguments.Has("--plain")};
  if (arguments.Has("--outline")) {
    QCLIFT_ASSIGN_OR_RETURN(file.parts,
                            arguments.SmallInteger("--outline", 1, kMaxCertificateParts));
  } else if (arguments.Has("--part")) {
    QCLIFT_ASSIGN_OR_RETURN(std::tie(file.part, file.parts), ReadPart(arguments));
    if (file.parts > kMaxCertificateParts) {
      return PastLimit("a certificate has at most {} parts", kMaxCertificateParts);
    }
  }
  if (arguments.Has("--estimate") || arguments.Has("--detach")) return file;
  if (!arguments.Has("--output")) return BadInput("name the certificate's file with -o");
  if (arguments.Text("--output") == "-" && arguments.Has("--json")) {
    return BadInput("--json and -o - would both write to standard output");
  }
  return file;
}

// Validating a problem lists its structures, which may take seconds.
absl::StatusOr<Problem> ReadCoveredProblem(const Arguments& arguments, double seconds) {
  QCLIFT_ASSIGN_OR_RETURN(const Sweep sweep, ReadProblems(arguments));
  if (sweep.problems.size() != 1) return BadInput("a certificate is for one base, not a sweep");
  const Problem& problem = sweep.problems[0];
  QCLIFT_RETURN_IF_ERROR(CertificatesCover(problem));
  QCLIFT_RETURN_IF_ERROR(
      PrepareWithin(problem, std::isfinite(seconds) ? seconds : 0, false, CatchInterrupts()));
  return problem;
}

std::string ShownBytes(double bytes) {
  int unit = 0;
  for (; bytes >= 995 && unit < 4; ++unit) bytes /= 1000;
  return fmt::format("{:.{}f} {}B", bytes, bytes < 10 && unit > 0 ? 1 : 0,
                     std::string_view(" kMGT").substr(unit, unit > 0 ? 1 : 0));
}

absl::Status CheckRoomFor(const std::string& path, double bytes) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (path == "-" || fs::is_other(path, error)) return absl::OkStatus();
  const fs::space_info space = fs::space(fs::path(TargetOf(path)).parent_path(), error);
  // The estimate may be twice too high.
  if (error || space.capacity == 0 || bytes < 2 * static_cast<double>(space.available)) {
    return absl::OkStatus();
  }
  return PastLimit("the disk of {} has only {} free. --outline and --part make a proof in parts",
                   Printable(path), ShownBytes(static_cast<double>(space.available)));
}

using Maker = std::function<absl::StatusOr<v1::JobUpdate>(const Session::Output&)>;

// Adds to `json`, and prints that if it is asked for. A failure leaves no file, or the old one.
absl::Status WriteCertificate(const Maker& make, Json json, const Arguments& arguments) {
  const std::string path = arguments.Text("--output");
  absl::StatusOr<v1::CertificateAnswer> made = v1::CertificateAnswer();
  const absl::Status written = WriteFile(path, [&](std::ostream& out) {
    const absl::StatusOr<v1::JobUpdate> update = make([&](const std::string& bytes) {
      return out << bytes ? absl::OkStatus() : absl::AbortedError("its file cannot be written");
    });
    if (!out) return;  // WriteFile knows why.
    made = update.ok() ? AnswerOf<v1::CertificateAnswer>(*update) : update.status();
    if (!made.ok()) out.setstate(std::ios::failbit);
  });
  QCLIFT_RETURN_IF_ERROR(made.status());
  QCLIFT_RETURN_IF_ERROR(written);
  json.update({{"file", path},
               {"bytes", made->bytes()},
               {"text_bytes", made->text_bytes()},
               {"part", made->job().part()},
               {"parts", made->job().parts()}});
  if (arguments.Has("--json")) {
    PrintJson(json);
  } else if (path != "-") {
    Print("Wrote {} ({}). Check it with qclift-check.\n", Printable(path),
          ShownBytes(static_cast<double>(made->bytes())));
  }
  return absl::OkStatus();
}

v1::JobSpec JobFor(const MinimumClaim& claim, const CertificateFile& file) {
  v1::CertificateJob job;
  *job.mutable_problem() = ToWire(claim.problem);
  *job.mutable_matrix() = ToWire(claim.matrix);
  job.set_parts(file.parts);
  job.set_part(file.part);
  job.set_plain(file.plain);
  return SpecOf(job, "certifying " + claim.problem.Describe());
}

absl::Status Certify(const Arguments& arguments, const MpiWorkers* mpi) {
  const Clock::time_point start = Clock::now();
  QCLIFT_ASSIGN_OR_RETURN(const CertificateFile file, ReadCertificateFile(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const int threads, ReadThreads(arguments));
  QCLIFT_RETURN_IF_ERROR(CheckRoomForThreads(threads));
  double seconds = INFINITY;
  if (arguments.Has("--time")) {
    QCLIFT_ASSIGN_OR_RETURN(seconds, ParseSeconds(arguments.Text("--time")));
  }
  MinimumClaim claim;
  QCLIFT_ASSIGN_OR_RETURN(static_cast<Problem&>(claim.problem),
                          ReadCoveredProblem(arguments, seconds));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, mpi, StoreUse::kAlways));
  const StopTimer timer(seconds - SecondsSince(start), CatchInterrupts());
  QCLIFT_ASSIGN_OR_RETURN(claim.matrix,
                          arguments.Has("--matrix")
                              ? ReadSolution(arguments, claim.problem, timer.flag())
                              : SearchLeastMatrix(session, claim.problem,
                                                  std::max(1e-3, seconds - SecondsSince(start))));
  QCLIFT_RETURN_IF_ERROR(CertificatesCover(claim));

  QCLIFT_ASSIGN_OR_RETURN(const CertificateSize size,
                          EstimateCertificate(claim, file, timer.flag()));
  const std::string forecast =
      fmt::format("{}, N = {}: the file will be about {}, and take about {} of core time",
                  claim.problem.Describe(), claim.matrix.lift, ShownBytes(size.file_bytes),
                  Duration(size.core_seconds));
  const Json json = {{"problem", JsonOf(claim.problem)},
                     {"lift", claim.matrix.lift},
                     {"estimated_bytes", std::round(size.file_bytes)},
                     {"estimated_text_bytes", std::round(size.text_bytes)},
                     {"estimated_core_seconds", size.core_seconds}};
  if (arguments.Has("--estimate")) {
    arguments.Has("--json") ? PrintJson(json) : Print("{}\n", forecast);
    return absl::OkStatus();
  }
  Remark(forecast);
  v1::JobSpec spec = JobFor(claim, file);
  if (std::isfinite(seconds)) spec.set_seconds(std::max(1e-3, seconds - SecondsSince(start)));
  if (arguments.Has("--detach")) {
    QCLIFT_ASSIGN_OR_RETURN(const Updates updates, session.Submit({spec}));
    PresentJob(updates[0], arguments);
    return absl::OkStatus();
  }
  QCLIFT_RETURN_IF_ERROR(CheckRoomFor(arguments.Text("--output"), size.file_bytes));
  return WriteCertificate(
      [&](const Session::Output& output) { return session.RunAnywhere(spec, output); }, json,
      arguments);
}

absl::StatusOr<Answer> RunCertify(const Arguments& arguments, const MpiWorkers* mpi) {
  const absl::Status status = Certify(arguments, mpi);
  if (absl::IsCancelled(status) || absl::IsDeadlineExceeded(status) ||
      absl::IsFailedPrecondition(status)) {
    Remark("no certificate: " + MessageOf(status));
    return Answer::kNoOrUnknown;
  }
  QCLIFT_RETURN_IF_ERROR(status);
  return Answer::kYes;
}

}  // namespace

absl::StatusOr<Answer> PresentCertificate(const v1::JobUpdate& update, Session& session,
                                          const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const auto answer, AnswerOf<v1::CertificateAnswer>(update));
  const uint64_t job = update.job().id();
  if (!arguments.Has("--output")) {
    PresentJob(update, arguments);
    Remark(fmt::format("its certificate has {}; `qclift watch {} -o FILE` fetches it",
                       ShownBytes(static_cast<double>(answer.bytes())), job));
    return Answer::kYes;
  }
  if (arguments.Has("--format")) return BadInput("--format is for codes, not certificates");
  const auto fetch = [&](const Session::Output& output) -> absl::StatusOr<v1::JobUpdate> {
    QCLIFT_RETURN_IF_ERROR(session.ReadOutput(job, output));
    return update;
  };
  const Json json = {{"problem", JsonOf(ProblemToShow(answer.job().problem()))},
                     {"lift", answer.job().matrix().lift()}};
  QCLIFT_RETURN_IF_ERROR(WriteCertificate(fetch, json, arguments));
  return Answer::kYes;
}

Command CertifyCommand(const MpiWorkers* mpi) {
  return {
      "certify",
      "Write a proof of a problem's least N that qclift-check can check without qclift",
      {ProblemOptions(),
       {Option{"-o,--output", "FILE", "Write the certificate to this file"}.Output().NotWith(
            {"--detach"}),
        {"--plain", "", "As text, not compressed"},
        Option{"--matrix", "FILE", "Claim that this matrix has the least N, and search for none"}
            .OnlyIf(
                {[mpi](const Arguments& given) { return mpi != nullptr || !given.Has("--store"); },
                 "has no effect with --store"}),
        Option{"--lift", "N", "The matrix's lifting degree, if its file holds none"}.With(
            {"--matrix"}),
        {"--outline", "K", "Write only the outline of a proof in K parts"},
        Option{"--part", "I/K", "Write only part I of K"}.NotWith({"--outline"}),
        Option{"--estimate", "", "Only say how large the file would be"}.NotWith(
            {"--output", "--detach"}),
        {"--time", "DURATION", "Give up after this long"},
        ThreadsOption().NotWith({"--detach"})},
       LongWorkOptions(mpi),
       PlaceOptions()},
      [mpi](const Arguments& arguments) { return RunCertify(arguments, mpi); }};
}

}  // namespace qclift
