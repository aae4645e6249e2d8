#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <ostream>
#include <string>
#include <tuple>

#include "client/cli/interrupt.h"
#include "client/cli/options.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/results.h"
#include "client/output/terminal.h"
#include "client/session/least_matrix.h"
#include "common/support/clock.h"
#include "common/support/file.h"
#include "common/support/stop_timer.h"
#include "common/support/text.h"
#include "worker/proofs/certificate.h"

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
  if (arguments.Has("--estimate")) return file;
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
      RunOrAbandon(std::isfinite(seconds) ? seconds : 0, [problem] { return Validate(problem); }));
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
  if (error || space.capacity == 0 || bytes < 2 * static_cast<double>(space.available))
    return absl::OkStatus();
  return PastLimit("the disk of {} has only {} free. --outline and --part make a proof in parts",
                   Printable(path), ShownBytes(static_cast<double>(space.available)));
}

// Returns the bytes of text. A failure leaves no file, or the old one.
absl::StatusOr<int64_t> WriteWithProgress(const MinimumClaim& claim, const CertificateFile& file,
                                          const std::string& path, double expected_bytes,
                                          int threads, const StopFlag& stop) {
  std::atomic<int64_t> text_bytes = 0;
  ProgressLine progress;
  const auto show = [&](double /*share*/) {
    progress.Show(fmt::format("{} of text written, of about {}",
                              ShownBytes(static_cast<double>(text_bytes)),
                              ShownBytes(expected_bytes)));
  };
  Crew crew(threads, show, stop);
  absl::Status made;
  const absl::Status written = WriteFile(path, [&](std::ostream& out) {
    made = WriteCertificate(claim, file, crew, out, text_bytes);
    if (!made.ok()) out.setstate(std::ios::failbit);
  });
  QCLIFT_RETURN_IF_ERROR(made);
  QCLIFT_RETURN_IF_ERROR(written);
  return text_bytes.load();
}

absl::Status Certify(const Arguments& arguments) {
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
  const StopTimer timer(seconds - SecondsSince(start), CatchInterrupts());
  QCLIFT_ASSIGN_OR_RETURN(claim.matrix,
                          arguments.Has("--matrix")
                              ? ReadSolution(arguments, claim.problem, timer.flag())
                              : SearchLeastMatrix(arguments, claim.problem,
                                                  std::max(1e-3, seconds - SecondsSince(start))));
  QCLIFT_RETURN_IF_ERROR(CertificatesCover(claim));

  QCLIFT_ASSIGN_OR_RETURN(const CertificateSize size,
                          EstimateCertificate(claim, file, timer.flag()));
  const std::string forecast =
      fmt::format("{}, N = {}: the file will be about {}, and take about {} of core time",
                  claim.problem.Describe(), claim.matrix.lift, ShownBytes(size.file_bytes),
                  Duration(size.core_seconds));
  Json json = {{"problem", JsonOf(claim.problem)},
               {"lift", claim.matrix.lift},
               {"estimated_bytes", std::round(size.file_bytes)},
               {"estimated_text_bytes", std::round(size.text_bytes)},
               {"estimated_core_seconds", size.core_seconds}};
  if (arguments.Has("--estimate")) {
    arguments.Has("--json") ? PrintJson(json) : Print("{}\n", forecast);
    return absl::OkStatus();
  }
  Remark(forecast);
  const std::string path = arguments.Text("--output");
  QCLIFT_RETURN_IF_ERROR(CheckRoomFor(path, size.file_bytes));
  QCLIFT_ASSIGN_OR_RETURN(
      const int64_t text_bytes,
      WriteWithProgress(claim, file, path, size.text_bytes, threads, timer.flag()));
  std::error_code error;
  const auto bytes = static_cast<int64_t>(std::filesystem::file_size(path, error));
  json.update({{"file", path},
               {"bytes", error ? Json() : Json(bytes)},
               {"text_bytes", text_bytes},
               {"part", file.part},
               {"parts", file.parts}});
  if (arguments.Has("--json")) {
    PrintJson(json);
  } else if (path != "-") {
    Print("Wrote {}{}. Check it with qclift-check.\n", Printable(path),
          error ? "" : fmt::format(" ({})", ShownBytes(static_cast<double>(bytes))));
  }
  return absl::OkStatus();
}

absl::StatusOr<Answer> RunCertify(const Arguments& arguments) {
  const absl::Status status = Certify(arguments);
  if (absl::IsCancelled(status) || absl::IsDeadlineExceeded(status) ||
      absl::IsFailedPrecondition(status)) {
    Remark("no certificate: " + MessageOf(status));
    return Answer::kNoOrUnknown;
  }
  QCLIFT_RETURN_IF_ERROR(status);
  return Answer::kYes;
}

}  // namespace

Command CertifyCommand() {
  return {
      "certify",
      "Write a proof of a problem's least N that qclift-check can check without qclift",
      {ProblemOptions(),
       {Option{"-o,--output", "FILE", "Write the certificate to this file"}.Output(),
        {"--plain", "", "As text, not compressed"},
        Option{"--matrix", "FILE", "Claim that this matrix has the least N, and search for none"}
            .NotWith({"--store", "--server"}),
        Option{"--lift", "N", "The matrix's lifting degree, if its file holds none"}.With(
            {"--matrix"}),
        {"--outline", "K", "Write only the outline of a proof in K parts"},
        Option{"--part", "I/K", "Write only part I of K"}.NotWith({"--outline"}),
        Option{"--estimate", "", "Only say how large the file would be"}.NotWith({"--output"}),
        {"--time", "DURATION", "Give up after this long"},
        ThreadsOption()},
       PlaceOptions()},
      RunCertify};
}

}  // namespace qclift
