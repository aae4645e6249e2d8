// Numbers as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/code/exponent_matrix.h"

namespace qclift {

using TableRows = std::vector<std::vector<std::string>>;

// "0.25 s", "42 s", "3.5 min", "12 h", "40 days".
std::string Duration(double seconds);
// "812", "1.25k", "3.4M".
std::string Abbreviated(double count);
// Each block of a matrix or a protograph: "3", "-1" for none, "*" if free, or such as "0&3".
TableRows CellsOf(const ExponentMatrix& matrix);
// "1 class", "2 classes".
std::string Counted(int64_t count, const std::string& one, const std::string& many);

}  // namespace qclift
