// The forbidden trapping sets of a base that is filled entry by entry.

#include "common/problem/constraint.h"
#include "worker/constraints/witness_finder.h"
#include "worker/entries/column_sets.h"

namespace qclift {
namespace {

class ProtographSets final : public WitnessFinder {
 public:
  ProtographSets(const Problem& problem, const StopFlag& stop) : problem_(problem), stop_(stop) {}

  Witness Find(const ExponentMatrix& matrix, int column, int64_t& steps) override {
    Witness witness;
    if (column == kAllColumns) {
      for (int j = 0; j < matrix.columns && witness.empty(); ++j) witness = Find(matrix, j, steps);
      return witness;
    }
    // Fixed columns are filled first, so a set through one lies wholly in them.
    if (problem_.excuse_fixed && problem_.base.IsFixed(column)) return witness;
    steps += VisitForbiddenSets(matrix, column, problem_, stop_, [&](const SetMet& set) {
      witness = set.Variables();
      return false;
    });
    return witness;
  }

 private:
  const Problem& problem_;
  const StopFlag& stop_;
};

}  // namespace

std::unique_ptr<WitnessFinder> MakeSetFinder(const Problem& problem, const StopFlag& stop) {
  if (!LooksForSets(problem)) return nullptr;
  return std::make_unique<ProtographSets>(problem, stop);
}

}  // namespace qclift
