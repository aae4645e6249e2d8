// The layered test: do these columns hold a member of the target?
//
// It follows a Plan, smallest targets first, and stops at the first set that it finds. Every node
// that it adds is checked against the degrees of the checks, so a set that it reports is exactly
// the structure that the plan says. The columns must already have the problem's girth.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "common/proof_checker/node_hints.h"
#include "common/structure/plan.h"
#include "common/support/stop.h"
#include "worker/columns/column.h"

namespace qclift {

// Candidates for a further column. While the test runs, it strikes out each candidate that would
// turn a set that it meets into a member of the target by adding one node.
struct Sieve {
  // The line of `holders` for the candidates x with x[i] - x[l] = value. Line 0 is empty. Each
  // line has a copy at value + lift, so that a sum of two values needs no reduction.
  static int Line(int row_pair, int value, int lift) { return 1 + (2 * row_pair * lift) + value; }

  const Column* columns = nullptr;  // Candidate c is columns[ids[c]].
  const uint16_t* ids = nullptr;
  int words = 0;                      // In each set of candidates.
  const uint64_t* holders = nullptr;  // Such sets, line after line.
  uint64_t* alive = nullptr;
  int spare = 0;  // The test gives up once more candidates than this are struck out.
};

class LayeredTest {
 public:
  // The plan and the flag outlive the test.
  static std::unique_ptr<LayeredTest> Make(const Plan& plan, int lift, const StopFlag& stop);
  virtual ~LayeredTest() = default;

  // From now on each set that fails the test or strikes out a candidate is added to the hints.
  virtual void TellSets(NodeHints* hints) = 0;

  // Sets column `index`, and forgets those after it.
  virtual void SetLast(int index, const Column& column) = 0;

  // False if the columns hold a member of the target, or if the sieve runs out. Also false once the
  // stop flag is raised, so callers must look at the flag before they rely on that answer.
  //
  // It looks only at the sets whose first cycle has its last column among the bits of `roots`,
  // or past them.
  virtual bool Passes(Sieve* sieve, uint64_t roots = ~uint64_t{0}) = 0;

  // The same answer, from one walk through all layers. Passes grows the small sets again for each
  // layer, so this is faster unless most columns fail in the first.
  virtual bool PassesInOneWalk(Sieve* sieve, uint64_t roots = ~uint64_t{0}) = 0;

  // On a counting plan: tells `take` each orbit of sets once, as its structure's place and its
  // size, for as long as `take` returns true. Returns whether it came to the end.
  using Taker = std::function<bool(int structure, int sets)>;
  virtual bool Count(const Taker& take) = 0;

  // A measure of the work done since the last call, the same on every machine.
  virtual int64_t TakeSteps() = 0;
};

}  // namespace qclift
