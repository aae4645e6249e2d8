#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <climits>
#include <cmath>
#include <optional>
#include <utility>

#include "common/formats/dialects.h"
#include "common/formats/npy_array.h"
#include "common/formats/raw_number.h"
#include "common/support/text.h"

namespace qclift {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";

absl::Status DamagedNpy() { return BadInput("this NumPy array is damaged or cut short"); }

// What follows the key and its colon.
std::string_view NpyField(std::string_view header, std::string_view key) {
  const size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : Trim(header.substr(colon + 1));
}

double HalfPrecision(uint16_t bits) {
  const int exponent = (bits >> 10) & 31;
  const int fraction = bits & 1023;
  if (exponent == 31) return NAN;
  const double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  return bits >> 15 != 0 ? -size : size;
}

std::string NpyOf(const std::string& type, const std::string& shape, std::string_view data) {
  constexpr size_t kAlignment = 64;
  std::string header =
      fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': {}, }}", type, shape);
  header.append(kAlignment - 1 - ((10 + header.size()) % kAlignment), ' ') += '\n';
  return std::string(kNpyMagic) + std::string{'\1', '\0', static_cast<char>(header.size()), '\0'} +
         header + std::string(data);
}

}  // namespace

absl::StatusOr<NpyArray> NpyArray::Parse(std::string_view bytes) {
  if (!LooksLikeNpy(bytes)) return BadInput("it does not begin as a NumPy array does");
  if (bytes.size() < 12) return DamagedNpy();
  if (bytes[6] < 1 || bytes[6] > 3) return BadInput("its version of NumPy's format is unknown");
  const size_t start = bytes[6] == 1 ? 10 : 12;
  const size_t length =
      bytes[6] == 1 ? RawNumber<uint16_t>(&bytes[8], false) : RawNumber<uint32_t>(&bytes[8], false);
  if (length > bytes.size() - start) return DamagedNpy();
  const std::string_view header = bytes.substr(start, length);
  const std::string_view type = NpyField(header, "descr");
  const std::string_view shape = NpyField(header, "shape");
  if (type.size() < 4 || !shape.starts_with('(')) return DamagedNpy();
  if (type[2] == 'O') {
    return BadInput(
        "it holds a pickled Python object, which is never loaded; save a sparse matrix with "
        "scipy.sparse.save_npz, and a dense one as an array of numbers");
  }
  NpyArray array;
  array.big_endian_ = type[1] == '>';
  array.kind_ = type[2];
  array.by_columns_ = NpyField(header, "fortran_order").starts_with("True");
  array.data_ = bytes.substr(start + length);
  const int64_t width = ParseInteger(type.substr(3, type.find(type[0], 3) - 3)).value_or(0);
  const bool is_number = std::string_view("biuf").find(array.kind_) != std::string_view::npos &&
                         width <= 8 && std::has_single_bit(static_cast<uint64_t>(width)) &&
                         (array.kind_ != 'f' || width > 1);
  if (width < 1 || width > INT_MAX || !(is_number || array.is_text())) {
    return BadInput("its type is not one of bool, integers and real numbers");
  }
  array.width_ = array.kind_ == 'U' ? 4 * width : width;
  double size = 1;
  for (std::string_view side : Split(shape.substr(1, shape.find(')') - 1), ",")) {
    if (side.empty()) continue;
    if (side.ends_with('L')) side.remove_suffix(1);  // Python 2's.
    array.shape_.push_back(ParseInteger(side).value_or(-1));
    if (array.shape_.back() < 0) return DamagedNpy();
    size *= static_cast<double>(array.shape_.back());
  }
  if (size * static_cast<double>(array.width_) != static_cast<double>(array.data_.size())) {
    return DamagedNpy();
  }
  return array;
}

std::string NpyArray::Text() const {
  std::string text(data_);
  std::erase(text, '\0');
  return text;
}

double NpyArray::operator[](int64_t index) const {
  const char* bytes = data_.data() + (index * width_);
  const auto as = [&]<class Number>(Number /*type*/) {
    return static_cast<double>(RawNumber<Number>(bytes, big_endian_));
  };
  if (is_text()) return NAN;
  if (kind_ == 'f' && width_ == 2) return HalfPrecision(RawNumber<uint16_t>(bytes, big_endian_));
  if (kind_ == 'f') return width_ == 4 ? as(float{}) : as(double{});
  const bool is_signed = kind_ == 'i';
  if (width_ == 1) return is_signed ? as(int8_t{}) : as(uint8_t{});
  if (width_ == 2) return is_signed ? as(int16_t{}) : as(uint16_t{});
  if (width_ == 4) return is_signed ? as(int32_t{}) : as(uint32_t{});
  return is_signed ? as(int64_t{}) : as(uint64_t{});
}

double NpyArray::At(int64_t row, int64_t column) const {
  if (shape_.size() < 2) return (*this)[column];
  return (*this)[by_columns_ ? (column * shape_[0]) + row : (row * shape_[1]) + column];
}

std::string NpyOfIntegers(std::span<const int> values, const std::string& shape) {
  return NpyOf(std::endian::native == std::endian::big ? ">i4" : "<i4", shape,
               {reinterpret_cast<const char*>(values.data()), values.size_bytes()});
}

std::string NpyOfText(const std::string& text) {
  return NpyOf(fmt::format("|S{}", text.size()), "()", text);
}

std::optional<MatrixVariable> NpyArray::AsMatrix(std::string name) const {
  if (is_text() || shape_.size() > 2 || size() == 0) return std::nullopt;
  const int64_t rows = shape_.size() == 2 ? shape_[0] : 1;
  const int64_t columns = size() / rows;
  return MatrixVariable{std::move(name), rows, columns, [*this, rows, columns] {
                          return DenseValues(rows, columns,
                                             [&](int64_t i, int64_t j) { return At(i, j); });
                        }};
}

bool LooksLikeNpy(std::string_view bytes) { return bytes.starts_with(kNpyMagic); }

absl::StatusOr<Variables> VariablesOfNpy(std::string_view bytes) {
  QCLIFT_ASSIGN_OR_RETURN(const NpyArray array, NpyArray::Parse(bytes));
  std::optional<MatrixVariable> matrix = array.AsMatrix("");
  if (!matrix || array.shape().size() != 2) {
    return BadInput("its array has the shape ({}), and is no matrix of numbers",
                    fmt::join(array.shape(), ", "));
  }
  return Variables{.matrices = {*std::move(matrix)}, .stored = true};
}

}  // namespace qclift
