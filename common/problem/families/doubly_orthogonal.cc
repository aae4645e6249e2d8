// Doubly orthogonal convolutional codes: a coupled 1x2 base, whose first block holds the taps.

#include <algorithm>

#include "common/checker/taps.h"
#include "common/problem/families/convolutional.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

bool IsSimplified(const Problem& problem) { return problem.coupling == Coupling::kSimplified; }

// Also of a problem that is not valid.
int TapsOf(const Problem& problem) { return static_cast<int>(problem.base.entries.size() / 2); }

class DoublyOrthogonal final : public ConvolutionalFamily {
 public:
  absl::Status Validate(const Problem& problem) const override {
    QCLIFT_RETURN_IF_ERROR(qclift::Validate(problem.base));
    if (problem == TapsProblem(TapsOf(problem), IsSimplified(problem))) return absl::OkStatus();
    return BadInput(
        "--doubly-orthogonal says all that is asked of the taps: it takes no base, girth, target, "
        "distance or pre-lift");
  }
  std::string DescribeBase(const Problem& problem) const override {
    return fmt::format("{} doubly orthogonal taps{}", TapsOf(problem),
                       IsSimplified(problem) ? " (simplified)" : "");
  }
  std::vector<Setting> Settings(const Problem& problem) const override {
    std::vector<Setting> settings = {{"doubly-orthogonal", TapsOf(problem)}};
    if (IsSimplified(problem)) settings.push_back({"simplified"});
    return settings;
  }
  bool HasBaseTable(const Base& /*base*/) const override { return false; }
  std::string AllOptions(const Problem& problem, const std::string& /*base_file*/) const override {
    return Options(problem);
  }
  std::vector<NamedBlock> NamedBlocks() const override { return {{"taps", 0, 0}}; }
  std::string Key(const Problem& problem) const override {
    return IsSimplified(problem) ? "_s" : "_w";
  }

  absl::Status CheckShape(const Problem& problem, const ExponentMatrix& matrix) const override {
    QCLIFT_RETURN_IF_ERROR(ConvolutionalFamily::CheckShape(problem, matrix));
    if (AreDoublyOrthogonal(matrix.Block(0, 0), IsSimplified(problem))) return absl::OkStatus();
    return BadInput("the taps are not doubly orthogonal in the {} sense",
                    IsSimplified(problem) ? "simplified" : "wide");
  }

  Theorem BestTheorem(const Problem& problem) const override {
    const int taps = TapsOf(problem);
    const int simple = taps * (taps - 1) / 2;
    if (IsSimplified(problem)) {
      return {simple, fmt::format("the {} simple differences are distinct", simple)};
    }
    const int all = simple + DoubleDifferences(taps);
    return {(all + 1) / 2,
            fmt::format("the {} differences are distinct, and at most twice the memory", all)};
  }

  int MostProvedSize(const Problem& problem) const override { return MostSize(problem); }
  std::vector<FinderShare> Finders(const Problem& /*problem*/) const override {
    return {{Finder::kBacktrack, 1}};
  }

  absl::StatusOr<std::vector<std::string>> LeastTargets(const Problem& /*problem*/) const override {
    return std::vector<std::string>();
  }
  bool RulesOut(const Identity& /*identity*/, const std::string& /*member*/) const override {
    return false;
  }
  std::string SeriesOf(const Base& base) const override { return KeyPrefixOf(base); }
  bool HasCorner(const Base& large, const Base& small) const override { return large == small; }
};

}  // namespace

const Family& DoublyOrthogonalFamily() {
  static const DoublyOrthogonal family;
  return family;
}

Problem TapsProblem(int taps, bool simplified) {
  Problem problem{Base::OfEdges(1, 2, {taps, 1})};
  if (!problem.base.is_full()) problem.base.entries[1] = 0;
  problem.coupling = simplified ? Coupling::kSimplified : Coupling::kDoublyOrthogonal;
  return problem;
}

bool HasTaps(const Problem& problem) {
  return problem.coupling == Coupling::kDoublyOrthogonal || IsSimplified(problem);
}

}  // namespace qclift
