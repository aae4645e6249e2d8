#include "worker/proofs/claim.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "common/problem/family.h"
#include "common/problem/stretch.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

constexpr const char* kFirstLine = "qclift-certificate 1\n";

}  // namespace

absl::Status CertificatesCover(const Problem& problem) {
  if (const std::string options = FamilyOf(problem).Options(problem); !options.empty()) {
    return BadInput("a certificate cannot state {}. `qclift audit` checks such a proof", options);
  }
  if (problem.base.is_full() && problem.base.columns > kMaxProverColumns) {
    return PastLimit("a certificate is limited to {} columns", kMaxProverColumns);
  }
  if (problem.base.is_full() && problem.target.structures.empty()) return absl::OkStatus();
  return BadInput(
      "a certificate cannot state {}. `qclift audit` checks the proof of such a problem",
      problem.base.is_full() ? "single structures, only ranges and classes"
                             : "a protograph, only a fully connected base");
}

absl::Status CertificatesCover(const MinimumClaim& claim) {
  QCLIFT_RETURN_IF_ERROR(CertificatesCover(claim.problem));
  const int last = claim.matrix.lift - 1;
  return TheoremAgainst(claim.problem, last) ? absl::OkStatus() : ProverCovers(claim.problem, last);
}

std::optional<int> TheoremAgainst(const Problem& problem, int lift) {
  const auto [m, n] = std::minmax(problem.base.rows, problem.base.columns);
  if (lift < n) return 1;
  if (lift == n && n % 2 == 0 && m >= 3) return 2;
  if (problem.girth >= 8 && lift <= (m - 1) * (n - 1)) return 3;
  if (problem.girth >= 10 && lift <= n * (n - 1)) return 4;
  if (problem.girth >= 10 && m >= 3 && lift <= 3 * n * (n - 1)) return 5;
  return std::nullopt;
}

std::string HeadOfCertificate(const MinimumClaim& claim, int parts) {
  const auto& [problem, matrix] = claim;
  std::string text = fmt::format("{}base {} {}\ngirth {}\n", kFirstLine, matrix.rows,
                                 matrix.columns, problem.girth);
  for (const auto [a, b] : problem.target.ranges) text += fmt::format("avoid {} {}\n", a, b);
  for (const auto [a, b] : problem.target.classes) text += fmt::format("avoid-class {} {}\n", a, b);
  for (const auto [a, b] : problem.absorbing) text += fmt::format("avoid-absorbing {} {}\n", a, b);
  if (problem.distance > 0) text += fmt::format("distance {}\n", problem.distance);
  text += fmt::format("minimum {}\n", matrix.lift);
  for (int i = 0; i < matrix.rows; ++i) {
    const auto row = std::span(matrix.shifts).subspan(i * matrix.columns, matrix.columns);
    text += fmt::format("row {}\n", fmt::join(row, " "));
  }
  return text + fmt::format("parts {}\n", parts);
}

std::string HeadOfPart(int part, int parts) {
  return fmt::format("{}part {} {}\n", kFirstLine, part, parts);
}

}  // namespace qclift
