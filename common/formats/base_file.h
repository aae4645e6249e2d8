// A protograph in a file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/formats/code_file.h"
#include "common/problem/base.h"

namespace qclift {

struct BaseFile {
  Base base;
  std::vector<std::string> notes;
  // As in Code: what the file or its standard says.
  std::vector<bool> punctured;
  std::string name;
};

// What the numbers of a table mean.
enum class BaseTable : char {
  kShifts,  // `*` is free, -1 is no edge, and `&` joins the edges of a block.
  kMask,    // 1 is free and 0 is no edge.
  kEdges,   // So many free edges.
};

// A table; a protograph of the ProtographLDPC library; or whatever ParseCode reads, whose shifts
// are fixed with kShifts and free otherwise. `options.lift` is the N at which the base will be
// lifted, if that is known, and need not be the file's.
absl::StatusOr<BaseFile> ParseBaseFile(std::string_view bytes, BaseTable table,
                                       ReadOptions options = {});

}  // namespace qclift
