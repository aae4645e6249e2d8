// All that is known about one problem: from theorems, its own records, and other problems' records.
//
// Implied verdicts are never stored. They are worked out from the records that they rest on, each
// time a problem is loaded, and so they fall when those do. Not thread-safe.
#pragma once

#include <map>
#include <optional>

#include "common/problem/family.h"
#include "common/problem/identity.h"
#include "common/problem/objective.h"
#include "common/problem/parse.h"
#include "qclift/v1/result.pb.h"
#include "qclift/v1/store.pb.h"

namespace qclift {

using LiftRecords = std::map<int, v1::LiftRecord>;

// The N that a job asks for, with free ends filled in.
LiftRange RangeOf(const v1::JobSpec& spec);

// Returns whether the record has changed.
bool KeepIfBetter(const v1::Optimum& optimum, v1::LiftRecord& record);

// Whether its ledger is closed, has no solution, and is more than a claim.
bool ClosesAsImpossible(const v1::LiftRecord& record);

// How a result lists each N. See QueryRequest.
enum class LiftDetail : char { kEach, kMerged, kOmitted };

class Verdicts {
 public:
  Verdicts(Identity identity, LiftRecords records);

  const Identity& identity() const { return identity_; }
  const LiftRecords& records() const { return records_; }
  v1::LiftRecord& RecordAt(int lift) { return records_[lift]; }

  // Takes in what another problem's records imply for this one, if anything.
  void LearnFrom(const Identity& other, const LiftRecords& records);
  // The same for one record of a problem that is known to be stronger, or weaker.
  void LearnSolved(const Problem& stronger, int lift, const v1::LiftRecord& record);
  void LearnRefuted(const Problem& weaker, int lift, const v1::LiftRecord& record);

  v1::Verdict VerdictAt(int lift) const;
  // The least N from `lift` on that is not refuted.
  int FirstUnrefuted(int lift) const;
  // The least N in the range that has a matrix.
  std::optional<int> BestIn(LiftRange range) const;
  bool HasOwnMatrixAt(int lift) const {
    return records_.contains(lift) && records_.at(lift).has_matrix();
  }
  std::optional<ExponentMatrix> MatrixAt(int lift) const;
  // Null if there is none yet.
  const v1::Optimum* OptimumAt(int lift, const Objective& objective) const;
  // Whether the exhaustive search has met every class of matrices at this N.
  bool IsEnumerated(int lift) const;

  // All but the classes, which only the store holds. Unless `matrix` is null, it takes the place of
  // the best one that is known.
  v1::Result ResultIn(LiftRange range, LiftDetail detail, const v1::Matrix* matrix = nullptr) const;

 private:
  struct ImpliedMatrix {
    Problem by;
    ExponentMatrix matrix;
    mutable std::optional<bool> passes;  // Worked out when it is first asked for.
  };
  struct ImpliedRefutation {
    Problem by;
    v1::LiftRecord record;
  };

  // The size whose own or implied matrix serves this one, and that whose refutation does; or 0.
  // Unless the family is monotone, it can only be the same size.
  int SolvedAt(int lift) const;
  int RefutedAt(int lift) const;
  // Null unless there is one that passes.
  const ImpliedMatrix* ImpliedMatrixAt(int lift) const;
  v1::LiftResult Explain(int lift) const;
  // The last N from `lift` on for which Explain has the same to say.
  int EndOfRun(int lift) const;

  Identity identity_;
  bool is_monotone_;
  Theorem theorem_;
  LiftRecords records_;
  std::map<int, ImpliedMatrix> implied_matrices_;
  std::map<int, ImpliedRefutation> implied_refutations_;
};

}  // namespace qclift
