// Files that hold named values, as MATLAB's and NumPy's do, and scripts: which is the code.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "common/formats/code_file.h"
#include "common/formats/number_rows.h"

namespace qclift {

// A table, or a sparse matrix of zeros and ones.
using MatrixValues = std::variant<NumberRows, Code>;

struct MatrixVariable {
  std::string name;  // It may be empty, and need not be the only one.
  int64_t rows = 0;
  int64_t columns = 0;
  // Only the matrix that is chosen is unpacked. It may refer to the file's bytes.
  std::function<absl::StatusOr<MatrixValues>()> load;
};

struct ScalarVariable {
  std::string name;
  std::optional<double> value;  // None if the file computes it.
  bool in_comment = false;
  bool is_ours = false;  // We wrote it, and so it is no length.
};

struct Variables {
  std::vector<MatrixVariable> matrices;
  std::vector<ScalarVariable> scalars;
  bool stored = false;  // In a binary file, a table's "lines" are its rows.
  std::string unread;   // What it holds that may be the code and cannot be read, if anything.
  std::string words;    // Its names, or its source without comments.
  Notes notes;
};

// Whether a scalar of this name may be the lifting degree.
bool MayNameLift(const std::string& name);
bool SpeaksOfPuncturing(std::string_view words);

inline constexpr size_t kMaxVariables = 10'000;
absl::Status TooManyVariables();

// Adds a value of a binary file: as a scalar, if it has one entry.
void AddStored(MatrixVariable matrix, Variables& variables);
// The P that goes beside H and N in a binary file, if the code has one of a fair size.
std::optional<ExponentMatrix> ShiftsToStore(const Code& code);

absl::Status CheckTableSize(int64_t rows, int64_t columns);
absl::StatusOr<MatrixValues> DenseValues(int64_t rows, int64_t columns,
                                         const std::function<double(int64_t, int64_t)>& at);

// Collects a sparse matrix, whose size has passed CheckCodeSize.
class SparseValues {
 public:
  SparseValues(int64_t rows, int64_t columns) : rows_(rows), columns_(columns) {}

  // Counted from 0.
  absl::Status Add(double row, double column, double value);
  absl::StatusOr<MatrixValues> Finish() &&;

 private:
  int64_t rows_;
  int64_t columns_;
  std::vector<Circulant> entries_;  // With the value in place of the shift.
};

// The one that `name` names, or the one that is plainly meant.
absl::StatusOr<const MatrixVariable*> ChooseMatrix(const Variables& variables,
                                                   const std::string& name, Notes& notes);
// The scalar that is the lifting degree of a table so wide, if any is.
absl::StatusOr<const ScalarVariable*> ChooseLift(const Variables& variables, int64_t columns);
// Fails if that scalar is neither this lifting degree nor the length that it gives.
absl::Status CheckAgreesWithLift(const Variables& variables, int64_t columns, int lift);

absl::StatusOr<NumberRows> TableOf(const MatrixVariable& matrix);
absl::StatusOr<Code> CodeFromVariables(const Variables& variables, ReadOptions& options,
                                       Notes& notes);

}  // namespace qclift
