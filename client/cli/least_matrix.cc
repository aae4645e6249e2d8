#include "client/cli/least_matrix.h"

#include <cmath>
#include <optional>
#include <vector>

#include "client/cli/code_files.h"
#include "client/output/results.h"
#include "common/problem/checker.h"
#include "common/support/text.h"
#include "proto/wire/convert.h"

namespace qclift {

absl::StatusOr<ExponentMatrix> SearchLeastMatrix(Session& session, const Problem& problem,
                                                 double seconds) {
  v1::JobSpec spec;
  *spec.mutable_problem() = ToWire(problem);
  spec.set_seed(1);
  spec.set_priority(1);
  if (std::isfinite(seconds)) spec.set_seconds(seconds);
  QCLIFT_ASSIGN_OR_RETURN(const std::vector<v1::JobUpdate> updates, session.Search({spec}));
  const v1::Result& result = updates[0].result();
  if (result.status() == v1::STATUS_PROVEN_MINIMUM) return FromWire(result.matrix());
  return absl::CancelledError(updates[0].has_result()
                                  ? "the search has not proved a minimum: " + Headline(result)
                                  : "the search was stopped");
}

absl::StatusOr<ExponentMatrix> ReadSolution(const Arguments& arguments, const Problem& problem,
                                            const StopFlag& stop) {
  const std::string path = arguments.Text("--matrix");
  QCLIFT_ASSIGN_OR_RETURN(const Code code, ReadCode(path, arguments));
  const Base& base = problem.base;
  const bool fits = code.block_rows == base.rows && code.block_columns == base.columns;
  const std::optional<ExponentMatrix> matrix = fits ? ExponentsOf(code) : std::nullopt;
  if (!matrix) {
    return BadInput("{} is not a {}x{} exponent matrix with one shift in each block",
                    Printable(path), base.rows, base.columns);
  }
  QCLIFT_RETURN_IF_ERROR(Within(Printable(path), ValidateLift(matrix->lift)));
  QCLIFT_RETURN_IF_ERROR(Within(Printable(path), CheckShape(base, *matrix)));
  const Violation violation = FindViolation(problem, TannerGraph(*matrix), stop);
  if (stop.raised()) return absl::CancelledError("stopped while the matrix was checked");
  if (violation) return BadInput("{} has {}", Printable(path), violation.Describe(matrix->lift));
  return *matrix;
}

}  // namespace qclift
