#include "common/problem/family.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/problem/constraint.h"
#include "common/support/limits.h"

namespace qclift {

absl::Status Family::Validate(const Problem& problem) const {
  return qclift::Validate(problem.base);
}

std::string Family::Options(const Problem& problem) const {
  std::vector<std::string> options;
  for (const auto& [name, value] : Settings(problem)) {
    options.push_back(value ? fmt::format("--{} {}", name, *value) : "--" + name);
  }
  return fmt::to_string(fmt::join(options, " "));
}

std::string Family::AllOptions(const Problem& problem, const std::string& base_file) const {
  const std::string own = Options(problem);
  return fmt::format("--base {} {}{}",
                     HasBaseTable(problem.base) ? base_file : problem.base.Describe(),
                     ConstraintOptions(problem), own.empty() ? "" : " " + own);
}

absl::Status Family::CheckShape(const Problem& problem, const ExponentMatrix& matrix) const {
  QCLIFT_RETURN_IF_ERROR(qclift::CheckShape(problem.base, matrix));
  if (matrix.lift <= MostSize(problem)) return absl::OkStatus();
  return PastLimit("this problem is limited to N = {}", MostSize(problem));
}

int Family::MostSize(const Problem& problem) const {
  const Base& base = problem.base;
  const auto most = static_cast<int>(kMaxCodeLength / std::max(base.rows, base.columns));
  return std::min({LooksForSets(problem) ? MostSizeWithSets(base) : kMaxLift, kMaxLift, most});
}

std::string Family::DescribeSizes(int first, int last) const {
  return fmt::format("N = {}{}", first, last > first ? fmt::format("..{}", last) : "");
}

const Family& FamilyOf(const Problem& problem) {
  if (HasTaps(problem)) return DoublyOrthogonalFamily();
  if (problem.coupling != Coupling::kNone) return CoupledFamily(problem.base.is_full());
  if (problem.prelift != 1) return PreliftedFamily();
  return problem.base.is_full() ? FullyConnectedFamily() : ProtographFamily();
}

ExponentMatrix AsDelivered(const Problem& problem, ExponentMatrix matrix) {
  if (!HasTaps(problem)) return Embedded(problem, std::move(matrix));
  // Double differences run from -2M to 2M, and must stay distinct on the ring.
  matrix.lift = (4 * matrix.lift) + 1;
  return matrix;
}

ExponentMatrix Embedded(const Problem& problem, ExponentMatrix matrix) {
  matrix.lift = FamilyOf(problem).Modulus(problem, matrix.lift);
  return matrix;
}

}  // namespace qclift
