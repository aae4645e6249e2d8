// What a standard says of its tables beyond their shifts. A standard is recognised by the pattern
// of the base alone, so that a table with new shifts keeps its rules.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/code/code.h"

namespace qclift {

// 802.16e's tables have so many columns, and hold the shifts of this N.
inline constexpr int kWimaxColumns = 24;
inline constexpr int kWimaxLift = 96;

struct Standard {
  // How the shift s of a table for N0 becomes that for N.
  enum class Scaling : char { kUnstated, kFloor, kRemainder };  // floor(s N / N0), or s mod N.

  std::string name;             // Such as "5G NR's base graph 2".
  std::vector<bool> punctured;  // As in Code.
  Scaling scaling = Scaling::kUnstated;
};

// It knows 5G NR's base graphs, whole or cut to their first rows; the six tables of 802.16e, in any
// order of rows; and every lift of the AR4JA protographs, in any order of rows and columns.
std::optional<Standard> StandardOf(const Code& code);

// The block columns that the code's standard does not send, or nothing if it has no such rule.
std::vector<bool> StandardPuncturing(const Code& code);

}  // namespace qclift
