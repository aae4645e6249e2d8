// One kind of base: which matrices it has at each size, their symmetries, its theorems, and which
// finders apply. The size is the number that a search makes least. Stores, ledgers and messages
// call it `lift`, and know nothing else of it.
//
// A family has no state. Its trees are on the search's side, in worker/families/methods.cc.
#pragma once

#include <climits>
#include <cstdint>
#include <optional>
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

  // An option that asks for this family, such as {"prelift", 3} or {"coupled"}.
  struct Setting {
    std::string name;
    std::optional<int> value;
  };

  // A block of its matrices that users know by a name, such as "taps".
  struct NamedBlock {
    std::string name;
    int row = 0;
    int column = 0;
  };

  virtual ~Family() = default;

  // Refuses a base that is malformed or past a limit, and a constraint that it does not support.
  virtual absl::Status Validate(const Problem& problem) const;
  // Such as "3x5", or "3x5 coupled".
  virtual std::string DescribeBase(const Problem& problem) const { return problem.base.Describe(); }
  virtual std::vector<Setting> Settings(const Problem& /*problem*/) const { return {}; }
  // Those as the command line spells them: such as "--prelift 3".
  std::string Options(const Problem& problem) const;
  // Whether the user gives the base as a table, so that it has entries to show and may have a name.
  virtual bool HasBaseTable(const Base& base) const { return !base.is_full(); }
  // All the options that ask for the problem, if that table is in this file.
  virtual std::string AllOptions(const Problem& problem, const std::string& base_file) const;
  virtual std::vector<NamedBlock> NamedBlocks() const { return {}; }
  // What it adds to the problem's key. It never changes, since stores hold it.
  virtual std::string Key(const Problem& /*problem*/) const { return ""; }

  // As JSON and the command line call the size.
  virtual std::string SizeName() const { return "lift"; }
  // As a sentence and a heading call it.
  virtual std::string SizeSymbol() const { return "N"; }
  virtual std::string SizeTitle() const { return "lifting degree"; }
  // Such as "N = 24", or "N = 9..23".
  virtual std::string DescribeSizes(int first, int last) const;
  // Whether a matrix is a code as it stands, with a dimension and components. If not, its code has
  // no end, and is delivered tail-biting.
  virtual bool HasBlockCodes() const { return true; }
  // The length of a matrix's code, or its constraint length if the code has no end.
  int LengthOf(const ExponentMatrix& matrix) const {
    return (matrix.lift + (HasBlockCodes() ? 0 : 1)) * matrix.columns;
  }
  // The most circulants that one of its matrices has.
  virtual int64_t Circulants(const Problem& problem) const { return problem.base.Edges(); }
  // Whether a matrix of one size is a matrix of each larger size.
  virtual bool IsMonotone() const { return false; }
  // A matrix of this size is one of each size up to that.
  int LastSizeServed(int size) const { return IsMonotone() ? kMaxLift : size; }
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
  // Whether the finders' matrices tend to be better codes than the first that the prover meets.
  virtual bool FindersGiveBetterCodes() const { return false; }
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
