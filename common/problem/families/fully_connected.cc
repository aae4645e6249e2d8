// Every block is a circulant with a free shift.

#include <algorithm>
#include <cmath>

#include "common/code/matrix_class.h"
#include "common/problem/families/girth_bounds.h"
#include "common/problem/family.h"
#include "common/structure/catalogue.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

class FullyConnected final : public Family {
 public:
  // Three columns and two rows, or the reverse, hold a walk of length 12 that takes each edge once
  // in each direction. Its shifts cancel whatever they are.
  int UnavoidableCycle(const Base& base) const override {
    return std::max(base.rows, base.columns) >= 3 ? 12 : kNoCycle;
  }

  Theorem BestTheorem(const Problem& problem) const override {
    Theorem best;
    ApplyGirthBounds(problem, problem.base.rows, problem.base.columns, best);
    return best;
  }

  int MostProvedSize(const Problem& problem) const override {
    if (problem.base.columns > kMaxProverColumns) return 0;
    const int dimensions = problem.base.rows - 1;
    auto most = static_cast<int>(
        std::min<double>(kMaxProverLift, 1 + std::pow(kMaxProverPoints, 1.0 / dimensions)));
    while (std::pow(most, dimensions) > static_cast<double>(kMaxProverPoints)) --most;
    return most;
  }

  std::vector<FinderShare> Finders(const Problem& /*problem*/) const override {
    return {{Finder::kSymmetric, 0.8},
            {Finder::kBacktrack, 0.1},
            {Finder::kAnneal, 0.08},
            {Finder::kPeg, 0.02}};
  }

  bool HasClasses() const override { return true; }
  ExponentMatrix Representative(const ExponentMatrix& matrix, bool as_class) const override {
    return as_class ? ClassOf(matrix).representative : Normalised(matrix);
  }

  // The IDs of the least structures, in the catalogue's order.
  absl::StatusOr<std::vector<std::string>> LeastTargets(const Problem& problem) const override {
    QCLIFT_ASSIGN_OR_RETURN(const auto catalogue,
                            CatalogueOf(problem.base.rows, problem.girth, problem.target));
    std::vector<std::string> ids;
    for (const CatalogueEntry* entry : catalogue->LeastTargets()) ids.push_back(entry->id);
    return ids;
  }

  bool RulesOut(const Identity& identity, const std::string& member) const override {
    const absl::StatusOr<Structure> structure = ParseStructureId(member);
    if (!structure.ok()) return false;
    const std::optional<SmallGraph> graph = SmallGraph::Of(*structure);
    return identity.problem.target.Covers(*structure) || !graph ||
           !graph->HasGirth(identity.problem.girth / 2);
  }

  std::string SeriesOf(const Base& base) const override { return fmt::format("{}x", base.rows); }
  bool HasCorner(const Base& large, const Base& small) const override {
    return large.rows >= small.rows;
  }
};

}  // namespace

const Family& FullyConnectedFamily() {
  static const FullyConnected family;
  return family;
}

}  // namespace qclift
