// Two-step lifts: the base is lifted by K with any permutations, and the outcome by circulants.
// Row i of the base becomes rows iK to iK + K - 1 of a matrix, and columns likewise.

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/problem/families/girth_bounds.h"
#include "common/problem/family.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

// Counts with equal sums along all lines are a sum of so many permutations (Konig's theorem).
bool IsSumOfPermutations(const Base& lifted, int prelift, int row, int column, int edges) {
  for (int line = 0; line < prelift; ++line) {
    int along_row = 0;
    int along_column = 0;
    for (int k = 0; k < prelift; ++k) {
      along_row += lifted.Edges((row * prelift) + line, (column * prelift) + k);
      along_column += lifted.Edges((row * prelift) + k, (column * prelift) + line);
    }
    if (along_row != edges || along_column != edges) return false;
  }
  return true;
}

// A protograph of the size that the second step lifts, for the limits that depend on nothing else.
Problem OfLiftedSize(Problem problem) {
  const int prelift = std::exchange(problem.prelift, 1);
  problem.base = {problem.base.rows * prelift, problem.base.columns * prelift};
  return problem;
}

class Prelifted final : public Family {
 public:
  absl::Status Validate(const Problem& problem) const override {
    const Base& base = problem.base;
    QCLIFT_RETURN_IF_ERROR(qclift::Validate(base));
    if (problem.prelift < 1 || problem.prelift > kMaxPrelift) {
      return PastLimit("a pre-lift is limited to 1 to {}", kMaxPrelift);
    }
    if (problem.excuse_fixed || std::ranges::any_of(base.entries, [](int e) { return e >= 0; })) {
      return BadInput(
          "--prelift needs a base with no fixed shift, so there is also none to excuse; --mask and "
          "--edges set all free");
    }
    const Base lifted = OfLiftedSize(problem).base;
    if (lifted.rows <= kMaxProtographRows && lifted.columns <= kMaxProtographColumns &&
        base.Edges() * problem.prelift <= kMaxProtographEdges) {
      return absl::OkStatus();
    }
    return PastLimit(
        "after the pre-lift the base is past the limit of {} by {} blocks and {} edges",
        kMaxProtographRows, kMaxProtographColumns, kMaxProtographEdges);
  }

  std::string DescribeBase(const Problem& problem) const override {
    return fmt::format("{} pre-lifted by {}", problem.base.Describe(), problem.prelift);
  }
  std::vector<Setting> Settings(const Problem& problem) const override {
    return {{"prelift", problem.prelift}};
  }
  std::string Key(const Problem& problem) const override {
    return fmt::format("_p{:02}", problem.prelift);
  }

  int64_t Circulants(const Problem& problem) const override {
    return problem.base.Edges() * problem.prelift;
  }
  absl::Status CheckShape(const Problem& problem, const ExponentMatrix& matrix) const override {
    const Base size = OfLiftedSize(problem).base;
    const int64_t blocks = int64_t{size.rows} * size.columns;
    if (matrix.rows != size.rows || matrix.columns != size.columns || matrix.layers() < 1 ||
        matrix.layers() > problem.base.layers() ||
        std::ssize(matrix.shifts) != blocks * matrix.layers()) {
      return BadInput("the matrix is not {}x{} with at most the base's edges in a block", size.rows,
                      size.columns);
    }
    std::vector<int> entries = matrix.shifts;
    for (int& entry : entries) entry = entry >= 0 ? Base::kFree : ExponentMatrix::kZeroBlock;
    const Base lifted = Base::Of(size.rows, size.columns, std::move(entries));
    QCLIFT_RETURN_IF_ERROR(qclift::CheckShape(lifted, matrix));
    for (int i = 0; i < problem.base.rows; ++i) {
      for (int j = 0; j < problem.base.columns; ++j) {
        if (IsSumOfPermutations(lifted, problem.prelift, i, j, problem.base.Edges(i, j))) continue;
        return BadInput("the matrix is no pre-lift of the base's block in row {}, column {}", i, j);
      }
    }
    if (matrix.lift <= MostSize(problem)) return absl::OkStatus();
    return PastLimit("this problem is limited to N = {}", MostSize(problem));
  }

  // The two steps make one lift of degree KN, though not a cyclic one.
  Theorem BestTheorem(const Problem& problem) const override {
    Theorem whole;
    ApplyMultiEdgeBounds(problem, whole);
    return {(whole.least_lift + problem.prelift - 1) / problem.prelift,
            fmt::format("with {}N in place of N, {}", problem.prelift, whole.statement)};
  }

  int MostProvedSize(const Problem& problem) const override {
    return ProtographFamily().MostProvedSize(OfLiftedSize(problem));
  }
  int MostSize(const Problem& problem) const override {
    return ProtographFamily().MostSize(OfLiftedSize(problem));
  }
  std::vector<FinderShare> Finders(const Problem& problem) const override {
    return ProtographFamily().Finders(OfLiftedSize(problem));
  }
  // They choose a good pre-lift, and the prover does not.
  bool FindersGiveBetterCodes() const override { return true; }
  bool HasObjectives() const override { return false; }

  absl::StatusOr<std::vector<std::string>> LeastTargets(const Problem& problem) const override {
    return ProtographFamily().LeastTargets(problem);
  }
  bool RulesOut(const Identity& identity, const std::string& member) const override {
    return ProtographFamily().RulesOut(identity, member);
  }
  std::string SeriesOf(const Base& base) const override { return KeyPrefixOf(base); }
  bool HasCorner(const Base& large, const Base& small) const override { return large == small; }
};

}  // namespace

const Family& PreliftedFamily() {
  static const Prelifted family;
  return family;
}

}  // namespace qclift
