#pragma once

#include <string>

#include "common/support/status.h"

#include <set>
#include "common/problem/base.h"
#include "common/structure/target.h"

namespace qclift {

// What the shifts of a matrix are.
enum class Coupling : char {
  kNone,           // Residues mod N: a QC code.
  kTimeInvariant,  // Delays from 0 to the memory: a coupled code.
  // The taps of a convolutional code, on the base of TapsProblem; in the wide or simplified sense.
  kDoublyOrthogonal,
  kSimplified,
};

// Wanted: a lift of the base that meets all these constraints. common/problem/constraints has a
// file for each.
struct Problem {
  Base base;
  int girth = 6;
  Target target;
  int distance = 0;              // No codeword is lighter.
  std::set<SetClass> absorbing;  // Ranges that hold no elementary absorbing set.
  bool excuse_fixed = false;     // Sets that lie wholly in columns with no free shift do not count.

  Coupling coupling = Coupling::kNone;
  int prelift = 1;  // The base is first lifted by this, in any way.

  // Whether each block of its matrices is one free shift. Only then does a catalogue apply.
  bool is_fully_connected() const { return base.is_full() && prelift == 1; }
  // Whether everything but the base and the girth has its default.
  bool asks_girth_alone() const { return *this == Problem{base, girth}; }

  // Such as "3x5, girth 8, avoiding (8,3)".
  std::string Describe() const;

  bool operator==(const Problem&) const = default;
};

// Refuses a problem that is malformed, is past a limit, or plainly has no solution at any N.
absl::Status Validate(const Problem& problem);
absl::Status ValidateGirthIsEven(int girth);

}  // namespace qclift
