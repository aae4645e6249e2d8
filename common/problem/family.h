// One kind of base: which matrices it has at each size, their symmetries, its theorems, and which
// finders apply. The size is the number that a search makes least. Stores, ledgers and messages
// call it `lift`, and know nothing else of it.
//
// A family has no state. Its trees are on the search's side, in worker/prover/trees.cc.
#pragma once

#include <climits>
#include <string>
#include <vector>

#include "common/problem/identity.h"
#include "common/support/limits.h"

namespace qclift {

// Numbered as v1::Method is.
enum class Finder : char { kBacktrack = 2, kSymmetric, kAnneal, kPeg };

// A lower bound on the size that needs no search. docs/proofs.md proves each of them.
struct Theorem {
  int least_lift = 1;  // Every smaller size is impossible.
  std::string statement;
};

class Family {
 public:
  static constexpr int kNoCycle = INT_MAX;

  struct FinderShare {
    Finder finder;
    double share;  // Of the finders' time.
  };

  virtual ~Family() = default;

  // Refuses a base that is malformed or past a limit, and a constraint that it does not support.
  virtual absl::Status Validate(const Problem& problem) const;
  // Such as "3x5", or "3x5 coupled".
  virtual std::string DescribeBase(const Problem& problem) const { return problem.base.Describe(); }
  // What asks for this family on the command line, beside --base: such as "--coupled".
  virtual std::string Options(const Problem& /*problem*/) const { return ""; }
  // What it adds to the problem's key. It never changes, since stores hold it.
  virtual std::string Key(const Problem& /*problem*/) const { return ""; }

  // As JSON and the command line call the size.
  virtual std::string SizeName() const { return "lift"; }
  // Such as "N = 24", or "N = 9..23".
  virtual std::string DescribeSizes(int first, int last) const;
  // The length of a matrix's code, or its constraint length if the code has no end.
  int LengthOf(const ExponentMatrix& matrix) const {
    return (matrix.lift + (IsMonotone() ? 1 : 0)) * matrix.columns;
  }
  // Whether a matrix of one size is a matrix of each larger size. Its code then has no end.
  virtual bool IsMonotone() const { return false; }
  // Whether it is one of the family's matrices at all. The checker looks at the constraints.
  virtual absl::Status CheckShape(const Problem& problem, const ExponentMatrix& matrix) const;
  // A matrix of this size solves the problem just if its shifts, mod this, give a QC code that
  // does.
  virtual int Modulus(const Problem& /*problem*/, int size) const { return size; }

  // Refuses a problem that its constraints have passed, and that no size can solve.
  virtual absl::Status RefuseUnsolvable(const Problem& /*problem*/) const {
    return absl::OkStatus();
  }
  // A length such that every matrix of the base has a cycle at most so long, or kNoCycle.
  virtual int UnavoidableCycle(const Base& /*base*/) const { return kNoCycle; }
  virtual Theorem BestTheorem(const Problem& problem) const = 0;

  // The largest size that the prover has room for, and at which sets can be looked for.
  virtual int MostProvedSize(const Problem& problem) const = 0;
  virtual int MostSizeWithSets(const Base& /*base*/) const { return kMaxLift; }
  // The largest at which any method works.
  virtual int MostSize(const Problem& problem) const;
  // Those that apply.
  virtual std::vector<FinderShare> Finders(const Problem& problem) const = 0;
  // Whether a search may start from a matrix, or make a weighted count small.
  virtual bool HasObjectives() const { return true; }

  // Whether the prover meets a matrix of each class, and Representative tells them apart.
  virtual bool HasClasses() const { return false; }
  // The member of the matrix's class that is stored: if `as_class`, the same for all of them.
  virtual ExponentMatrix Representative(const ExponentMatrix& matrix, bool /*as_class*/) const {
    return matrix;
  }

  // What the target comes down to, for Identity::least_targets. Fails past a limit.
  virtual absl::StatusOr<std::vector<std::string>> LeastTargets(const Problem& problem) const = 0;
  // Whether no solution of the problem has that, which is one of the least targets of another
  // problem on these rows.
  virtual bool RulesOut(const Identity& identity, const std::string& member) const = 0;

  // For SeriesOf: the same for bases that differ only in how many columns they have.
  virtual std::string SeriesOf(const Base& base) const = 0;
  // Whether the top left corner of a matrix on `large` is one on `small`, given enough columns.
  // Both are of this family.
  virtual bool HasCorner(const Base& large, const Base& small) const = 0;
};

const Family& FamilyOf(const Problem& problem);
// The strongest that applies to a valid problem.
inline Theorem BestTheorem(const Problem& problem) {
  return FamilyOf(problem).BestTheorem(problem);
}
// The QC code that the checker looks at, for a matrix that has passed CheckShape.
ExponentMatrix Embedded(const Problem& problem, ExponentMatrix matrix);
// The QC code that users are given. It has all that the problem asks, also what CheckShape checks.
ExponentMatrix AsDelivered(const Problem& problem, ExponentMatrix matrix);

const Family& FullyConnectedFamily();
const Family& ProtographFamily();
const Family& PreliftedFamily();
// For bases that are fully connected, or for those that are not.
const Family& CoupledFamily(bool fully_connected);
const Family& DoublyOrthogonalFamily();

// So many taps of least span. Its matrices have the taps in block (0,0).
Problem TapsProblem(int taps, bool simplified);
bool HasTaps(const Problem& problem);

}  // namespace qclift
