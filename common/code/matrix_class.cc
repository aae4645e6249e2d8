#include "common/code/matrix_class.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "common/support/limits.h"
#include "common/support/modular.h"

namespace qclift {

namespace {

using ColumnImage = std::array<int, kMaxRows>;

// A unit can take a residue to its greatest common divisor with N, and to nothing less. This is
// where the least multiple of the column has its first entry that is not zero, and that entry.
std::pair<int, int> LeastHead(const ColumnImage& column, int rows, int lift) {
  for (int i = 1; i < rows; ++i) {
    if (column[i] != 0) return {-i, std::gcd(column[i], lift)};
  }
  return {-rows, 0};
}

// The units that take some column to the least head.
void UnitsToHead(const std::vector<ColumnImage>& columns, std::pair<int, int> head,
                 const std::vector<int>& units, int lift, std::vector<int>& found) {
  const int row = -head.first;
  found.clear();
  for (const ColumnImage& column : columns) {
    if (column[row] == 0 || std::count(column.begin(), column.begin() + row, 0) < row) continue;
    // The product goes up by steps, which spares a division for each unit.
    for (int unit = 1, product = column[row]; unit < lift; ++unit) {
      if (product == head.second && std::ranges::binary_search(units, unit)) found.push_back(unit);
      product = AddMod(product, column[row], lift);
    }
  }
  std::ranges::sort(found);
  found.erase(std::ranges::unique(found).begin(), found.end());
}

// Visits the matrix under each order of the rows and with each column moved to zero, without that
// column.
template <class Visit>
void ForEachOffsetImage(const ExponentMatrix& matrix, Visit visit) {
  const int lift = matrix.lift;
  std::vector<int> order(matrix.rows);
  std::iota(order.begin(), order.end(), 0);
  std::vector<ColumnImage> columns(matrix.columns - 1);
  do {
    for (int origin = 0; origin < matrix.columns; ++origin) {
      const auto offset = [&](int i, int j) {
        return SubMod(matrix.at(order[i], j), matrix.at(order[i], origin), lift);
      };
      for (int j = 0; j + 1 < matrix.columns; ++j) {
        const int source = j < origin ? j : j + 1;
        for (int i = 1; i < matrix.rows; ++i) {
          columns[j][i] = SubMod(offset(i, source), offset(0, source), lift);
        }
      }
      visit(columns);
    }
  } while (std::ranges::next_permutation(order).found);
}

}  // namespace

// The least image has the least head in its second column, so only the maps that give one are
// tried.
MatrixClass ClassOf(const ExponentMatrix& matrix) {
  const int lift = matrix.lift;
  const std::vector<int> units = UnitsOf(lift);
  const ExponentMatrix reduced = Normalised(matrix);
  int64_t maps = 0;
  std::pair<int, int> head(0, 0);
  ForEachOffsetImage(reduced, [&](const std::vector<ColumnImage>& columns) {
    maps += std::ssize(units);
    for (const ColumnImage& column : columns) {
      head = std::min(head, LeastHead(column, matrix.rows, lift));
    }
  });

  std::vector<ColumnImage> least;
  std::vector<ColumnImage> image;
  std::vector<int> tried = units;  // All, if a column is repeated and so has no head.
  int64_t maps_onto_least = 0;
  ForEachOffsetImage(reduced, [&](const std::vector<ColumnImage>& columns) {
    if (head.second != 0) UnitsToHead(columns, head, units, lift, tried);
    for (const int unit : tried) {
      image.assign(matrix.columns, {});
      for (size_t j = 0; j < columns.size(); ++j) {
        for (int i = 1; i < matrix.rows; ++i) {
          image[j][i] = static_cast<int>(int64_t{unit} * columns[j][i] % lift);
        }
      }
      std::ranges::sort(image);
      if (least.empty() || image < least) {
        least = image;
        maps_onto_least = 0;
      }
      if (image == least) ++maps_onto_least;
    }
  });

  // Every member is the image under equally many maps.
  MatrixClass result{matrix, maps / maps_onto_least};
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) result.representative.at(i, j) = least[j][i];
  }
  return result;
}

ExponentMatrix Normalised(const ExponentMatrix& matrix) {
  ExponentMatrix normal = matrix;
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) {
      normal.at(i, j) =
          Mod(matrix.at(i, j) - matrix.at(i, 0) - matrix.at(0, j) + matrix.at(0, 0), matrix.lift);
    }
  }
  return normal;
}

}  // namespace qclift
