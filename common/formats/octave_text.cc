// What Octave's `save` writes unless told otherwise. Each variable is lines such as "# name: H" and
// "# rows: 3", and then its values.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"
#include "common/support/text.h"

namespace qclift {
namespace {

struct OctaveVariable {
  std::map<std::string_view, std::string_view> fields;
  std::vector<std::string_view> lines;

  std::string_view Field(std::string_view key) const {
    return fields.contains(key) ? fields.at(key) : "";
  }
};

std::vector<double> NumbersOnLines(std::span<const std::string_view> lines) {
  std::vector<double> numbers;
  for (const std::string_view line : lines) {
    for (const std::string_view word : Split(line, " ")) {
      if (!word.empty()) numbers.push_back(ParseReal(word).value_or(NAN));
    }
  }
  return numbers;
}

absl::StatusOr<MatrixValues> OctaveValues(const OctaveVariable& variable, int64_t rows,
                                          int64_t columns) {
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(rows, columns, 1, 0));
  // With "ndims", the size has a line of its own, and the values go down the columns.
  const bool by_columns = variable.fields.contains("ndims");
  const bool is_sparse = variable.fields.contains("nnz");
  const std::vector<double> numbers =
      NumbersOnLines(std::span(variable.lines).subspan(by_columns ? 1 : 0));
  const int64_t count = std::ssize(numbers);
  if (is_sparse ? count % 3 != 0 || count / 3 != ParseInteger(variable.Field("nnz"))
                : count != rows * columns) {
    return BadInput("{} has not as many values as its heading says; is the file cut short?",
                    Quoted(variable.Field("name")));
  }
  if (!is_sparse) {
    return DenseValues(rows, columns, [&](int64_t i, int64_t j) {
      return numbers[by_columns ? (j * rows) + i : (i * columns) + j];
    });
  }
  SparseValues values(rows, columns);
  for (int64_t k = 0; k < count; k += 3) {
    QCLIFT_RETURN_IF_ERROR(values.Add(numbers[k] - 1, numbers[k + 1] - 1, numbers[k + 2]));
  }
  return std::move(values).Finish();
}

void AddOctaveVariable(OctaveVariable variable, Variables& variables) {
  const std::string_view type = variable.Field("type");
  std::string_view rows = variable.Field("rows");
  std::string_view columns = variable.Field("columns");
  if (variable.fields.contains("ndims")) {
    const auto size = variable.lines.empty() ? variable.lines : Split(variable.lines[0], " ");
    if (size.size() != 2) return;
    rows = size[0];
    columns = size[1];
  }
  if (type.ends_with("scalar")) rows = columns = "1";
  const auto says = [&](const char* word) { return type.find(word) != std::string_view::npos; };
  if (!(says("matrix") || says("scalar")) || says("complex") || says("diagonal") ||
      says("permutation")) {
    return;
  }
  const int64_t height = ParseInteger(rows).value_or(0);
  const int64_t width = ParseInteger(columns).value_or(0);
  if (height < 1 || width < 1) return;
  std::string name(variable.Field("name"));
  AddStored({std::move(name), height, width,
             [=, variable = std::move(variable)] { return OctaveValues(variable, height, width); }},
            variables);
}

}  // namespace

bool LooksLikeOctaveText(std::string_view text) {
  const std::string_view head = text.substr(0, 1000);
  const size_t type = head.find('\n', head.find("# name: "));
  return head.starts_with("# ") && type != std::string_view::npos &&
         head.substr(type + 1).starts_with("# type: ");
}

absl::StatusOr<Variables> VariablesOfOctaveText(std::string_view text) {
  Variables variables{.stored = true};
  OctaveVariable variable;
  for (const std::string_view line : Split(text, "\n")) {
    if (line.starts_with("# name: ")) AddOctaveVariable(std::exchange(variable, {}), variables);
    if (variables.matrices.size() > kMaxVariables) return TooManyVariables();
    if (const size_t colon = line.find(':'); line.starts_with('#')) {
      if (colon == std::string_view::npos) continue;
      variable.fields[Trim(line.substr(1, colon - 1))] = Trim(line.substr(colon + 1));
    } else if (!line.empty()) {
      variable.lines.push_back(line);
    }
  }
  AddOctaveVariable(std::move(variable), variables);
  return variables;
}

}  // namespace qclift
