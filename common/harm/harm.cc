#include "common/harm/harm.h"

#include <algorithm>

namespace qclift {

RarityCosts::RarityCosts(const Code& code, double odd_check)
    : of_bit(code.block_columns, 1), of_check(code.block_rows, static_cast<float>(odd_check)) {
  for (size_t column = 0; column < code.punctured.size(); ++column) {
    if (code.punctured[column]) of_bit[column] = 0;
  }
  std::vector<int> degrees(code.block_columns);
  for (const Circulant& one : code.circulants) ++degrees[one.column];
  for (const auto& [row, column, shift] : code.circulants) {
    if (degrees[column] == 1) of_check[row] = std::min(of_check[row], of_bit[column]);
  }
}

}  // namespace qclift
