// One kind of thing that a problem may ask of a code: a girth, no member of a target, and so on.
//
// A constraint has no state: it reads its setting from the problem. This is all that the rest of
// qclift knows of it, but for the search's side in worker/constraints, with which it shares no
// code.
//
// Whatever a constraint forbids is a *witness*: a set of variables that is forbidden whatever the
// rest of the matrix is. So the constraint holds for any columns of a matrix that it holds for.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/problem/checker.h"
#include "common/problem/identity.h"

namespace qclift {

class Constraint {
 public:
  virtual ~Constraint() = default;

  // The others are asked only about a problem that has it.
  virtual bool IsPartOf(const Problem& problem) const = 0;

  // Refuses a setting that is past a limit, or that no size can meet. The base is valid.
  virtual absl::Status Validate(const Problem& problem) const = 0;
  // Such as "girth 8". This and the next are empty if it asks for nothing.
  virtual std::string Describe(const Problem& problem) const = 0;
  // Such as "--girth 8".
  virtual std::string Options(const Problem& problem) const = 0;
  // What it adds to the problem's key. It never changes, since stores hold it. Those after the
  // target start with '_', and have no '/'.
  virtual std::string Key(const Identity& identity) const = 0;

  // Whether every matrix that solves `strong` meets this constraint of `weak`, if the two have one
  // base. The answer does not depend on their columns. A false "no" costs only time.
  virtual bool IsImplied(const Identity& strong, const Identity& weak) const = 0;
  // Whether it still holds when block rows are dropped.
  virtual bool HoldsWithoutRows(const Identity& /*identity*/) const { return false; }

  // Whether looking for its witnesses limits the length of the code: see MostLiftWithSets.
  virtual bool LooksForSets(const Problem& /*problem*/) const { return false; }

  // The checker: a witness in the graph, if there is one. The constraints before this one hold.
  // The answer means nothing once `stop` is raised.
  virtual Violation FindViolation(const Problem& problem, const TannerGraph& graph,
                                  const StopFlag& stop) const = 0;
  // The proof checker: whether these variables, each given by its checks, are a witness. They are
  // distinct, and none of them lies in a fixed column.
  virtual bool IsWitness(const Problem& /*problem*/,
                         const std::vector<std::vector<int>>& /*variables*/) const {
    return false;
  }
};

// Those that the problem has, in the order of their keys and words.
std::vector<const Constraint*> ConstraintsOf(const Problem& problem);

// Whether any of them does.
bool LooksForSets(const Problem& problem);
// For a table that has the girth elsewhere: all else that is asked, such as "(8,3)". It may be
// empty.
std::string DescribeBesideGirth(const Problem& problem);
// As the command line takes them.
std::string ConstraintOptions(const Problem& problem);

// Whether `excuse_fixed` is set, and the base has a column for it to apply to.
bool ExcusesSomething(const Problem& problem);
bool IsExcused(const Problem& problem, const TrappingSet& set, int lift);

const Constraint& GirthConstraint();
const Constraint& TargetConstraint();
const Constraint& DistanceConstraint();
const Constraint& AbsorbingConstraint();
const Constraint& ExcuseConstraint();

}  // namespace qclift
