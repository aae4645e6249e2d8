// MATLAB's .mat files of versions 5 to 7, through matio. It trusts the sizes in a file and inflates
// without bound. So it is given one variable at a time, already inflated, and only a numeric one
// whose parts have the sizes that it claims.

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/formats/dialects.h"
#include "common/formats/inflate.h"
#include "common/formats/matio_library.h"
#include "common/formats/raw_number.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

constexpr size_t kMatHeaderSize = 128;

// matio works on paths alone.
class MemoryFile {
 public:
  MemoryFile() : descriptor_(memfd_create("qclift.mat", MFD_CLOEXEC)) {}
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

using MatFile = std::unique_ptr<mat_t, decltype(Matio::close)>;
using MatValue = std::unique_ptr<matvar_t, decltype(Matio::free)>;

absl::Status DamagedMat() { return BadInput("this .mat file is damaged or cut short"); }

// A file is a header and elements; a variable is an element whose data are elements.
struct MatElement {
  uint32_t type = 0;
  std::string_view data;
  std::string_view whole;
};

absl::StatusOr<std::vector<MatElement>> MatElementsOf(std::string_view bytes, bool big_endian,
                                                      size_t most) {
  std::vector<MatElement> elements;
  while (!bytes.empty() && elements.size() < most) {
    if (bytes.size() < 8) return DamagedMat();
    const auto tag = RawNumber<uint32_t>(&bytes.front(), big_endian);
    const bool is_small = tag >> 16 != 0;
    const size_t start = is_small ? 4 : 8;
    const size_t size = is_small ? tag >> 16 : RawNumber<uint32_t>(&bytes[4], big_endian);
    if (size > (is_small ? 4 : bytes.size() - start)) return DamagedMat();
    elements.push_back({tag & 0xffff, bytes.substr(start, size), bytes.substr(0, start + size)});
    const size_t end = tag == MAT_T_COMPRESSED ? start + size : (start + size + 7) / 8 * 8;
    bytes.remove_prefix(std::min(end, bytes.size()));
  }
  return elements;
}

// Calls `visit` with a zero of the C++ type, or not at all if this is no type of number.
template <class Visit>
void WithMatType(uint32_t type, Visit visit) {
  if (type == MAT_T_INT8) visit(int8_t{});
  if (type == MAT_T_UINT8) visit(uint8_t{});
  if (type == MAT_T_INT16) visit(int16_t{});
  if (type == MAT_T_UINT16) visit(uint16_t{});
  if (type == MAT_T_INT32) visit(int32_t{});
  if (type == MAT_T_UINT32) visit(uint32_t{});
  if (type == MAT_T_INT64) visit(int64_t{});
  if (type == MAT_T_UINT64) visit(uint64_t{});
  if (type == MAT_T_SINGLE) visit(float{});
  if (type == MAT_T_DOUBLE) visit(double{});
}

int64_t CountIn(const MatElement& element) {
  int64_t count = -1;
  WithMatType(element.type, [&](auto zero) { count = element.data.size() / sizeof zero; });
  return count;
}

bool HoldsIndices(const MatElement& element) {
  return element.type == MAT_T_INT32 || element.type == MAT_T_UINT32;
}

double MatNumber(const matvar_t& value, const void* data, size_t index) {
  double number = 0;
  WithMatType(value.data_type, [&]<class Number>(Number /*zero*/) {
    number = static_cast<double>(static_cast<const Number*>(data)[index]);
  });
  return number;
}

absl::StatusOr<MatrixValues> SparseMatValues(const matvar_t& value, int64_t rows, int64_t columns) {
  const auto& sparse = *static_cast<const mat_sparse_t*>(value.data);
  if (sparse.njc != columns + 1 || sparse.jc == nullptr) return DamagedMat();
  SparseValues values(rows, columns);
  for (uint32_t column = 0; column < columns; ++column) {
    const uint32_t end = sparse.jc[column + 1];
    if (end < sparse.jc[column] || end > std::min(sparse.nir, sparse.ndata)) return DamagedMat();
    for (uint32_t k = sparse.jc[column]; k < end; ++k) {
      if (sparse.ir == nullptr || sparse.data == nullptr) return DamagedMat();
      QCLIFT_RETURN_IF_ERROR(values.Add(sparse.ir[k], column, MatNumber(value, sparse.data, k)));
    }
  }
  return std::move(values).Finish();
}

absl::StatusOr<MatrixValues> LoadMatValues(std::string_view header, std::string_view variable,
                                           int64_t rows, int64_t columns) {
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(rows, columns, 1, 0));
  QCLIFT_ASSIGN_OR_RETURN(const Matio matio, LoadMatio());
  const MemoryFile memory;
  if (!(std::ofstream(memory.path(), std::ios::binary) << header << variable << std::flush)) {
    return absl::ResourceExhaustedError("there is no memory, or no /proc, to unpack it in");
  }
  const MatFile file(matio.open(memory.path().c_str(), MAT_ACC_RDONLY), matio.close);
  const MatValue value(file ? matio.read_next(file.get()) : nullptr, matio.free);
  if (!value || value->data == nullptr) return DamagedMat();
  if (value->class_type == MAT_C_SPARSE) return SparseMatValues(*value, rows, columns);
  return DenseValues(rows, columns, [&](int64_t i, int64_t j) {
    return MatNumber(*value, value->data, (j * rows) + i);
  });
}

// Adds it if it is a real number or matrix. `owner` keeps the variable's bytes, if the file does
// not.
absl::Status AddMatVariable(std::string_view header, const MatElement& variable,
                            std::shared_ptr<const std::string> owner, Variables& variables) {
  enum Part : char { kFlags, kSize, kName, kFirstData };
  const bool big_endian = header.ends_with("MI");
  if (variable.type != MAT_T_MATRIX) return DamagedMat();
  if (variable.data.empty()) return absl::OkStatus();
  QCLIFT_ASSIGN_OR_RETURN(auto parts, MatElementsOf(variable.data, big_endian, 1));
  if (parts[kFlags].type != MAT_T_UINT32 || parts[kFlags].data.size() != 8) return DamagedMat();
  const auto flags = RawNumber<uint32_t>(&parts[kFlags].data.front(), big_endian);
  const uint32_t kind = flags & 0xff;
  if (kind == MAT_C_STRUCT || kind == MAT_C_CELL || kind == MAT_C_OBJECT) {
    variables.unread =
        "a struct, a cell or an object in it is not read; if the code is there, save it as a "
        "variable of its own";
  }
  if (kind < MAT_C_SPARSE || kind > MAT_C_UINT64 || (flags & MAT_F_COMPLEX) != 0) {
    return absl::OkStatus();
  }
  const size_t count = kFirstData + (kind == MAT_C_SPARSE ? 3 : 1);
  QCLIFT_ASSIGN_OR_RETURN(parts, MatElementsOf(variable.data, big_endian, count));
  if (parts.size() != count || parts[kSize].type != MAT_T_INT32 ||
      parts[kName].type != MAT_T_INT8) {
    return DamagedMat();
  }
  if (parts[kSize].data.size() != 8) return absl::OkStatus();
  const int64_t rows = RawNumber<int32_t>(&parts[kSize].data.front(), big_endian);
  const int64_t columns = RawNumber<int32_t>(&parts[kSize].data[4], big_endian);
  if (rows < 1 || columns < 1 || parts[kName].data.empty()) return absl::OkStatus();
  const bool fits = kind == MAT_C_SPARSE
                        ? HoldsIndices(parts[kFirstData]) && HoldsIndices(parts[kFirstData + 1]) &&
                              CountIn(parts[kFirstData + 1]) == columns + 1 &&
                              CountIn(parts.back()) >= 0
                        : CountIn(parts.back()) == rows * columns;
  if (!fits) return DamagedMat();

  MatrixVariable matrix{
      std::string(parts[kName].data), rows, columns,
      [=, bytes = variable.whole, owner = std::move(owner)]() -> absl::StatusOr<MatrixValues> {
        if (kind != MAT_C_SPARSE) QCLIFT_RETURN_IF_ERROR(CheckTableSize(rows, columns));
        return LoadMatValues(header, bytes, rows, columns);
      }};
  AddStored(std::move(matrix), variables);
  return absl::OkStatus();
}

absl::Status CheckMatVersion(std::string_view bytes) {
  const bool whole = bytes.size() >= kMatHeaderSize;
  const std::string_view mark = whole ? bytes.substr(kMatHeaderSize - 4, 4) : "";
  if (mark == std::string_view("\0\1IM", 4) || mark == std::string_view("\1\0MI", 4)) {
    return absl::OkStatus();
  }
  if (bytes.starts_with("MATLAB 5")) return DamagedMat();
  return BadInput(
      "of .mat files, versions 5 to 7 are read, and this is none of them; load it in MATLAB or "
      "Octave, and save it with -v7");
}

}  // namespace

bool LooksLikeMat(std::string_view bytes) {
  constexpr size_t kVersion4Header = 20;
  const std::string_view zeros("\0\0\0\0", 4);
  const bool is_version_4 = bytes.size() > kVersion4Header && bytes[0] >= 0 && bytes[0] <= 52 &&
                            bytes.substr(1, 3) == zeros.substr(1) && bytes.substr(12, 4) == zeros;
  return (bytes.starts_with("MATLAB ") &&
          bytes.substr(0, kVersion4Header).find(" MAT-file") != std::string_view::npos) ||
         bytes.starts_with("\x89HDF") || bytes.starts_with("Octave-1-") || is_version_4 ||
         (bytes.size() >= kMatHeaderSize && bytes[1] != '\0' && CheckMatVersion(bytes).ok());
}

absl::StatusOr<Variables> VariablesOfMat(std::string_view bytes) {
  QCLIFT_RETURN_IF_ERROR(CheckMatVersion(bytes));
  const std::string_view header = bytes.substr(0, kMatHeaderSize);
  const bool big_endian = header.ends_with("MI");
  QCLIFT_ASSIGN_OR_RETURN(const auto elements, MatElementsOf(bytes.substr(kMatHeaderSize),
                                                             big_endian, kMaxVariables + 1));
  if (elements.size() > kMaxVariables) return TooManyVariables();
  // A variable's first bytes state its size, so too large a file is refused before it is inflated.
  std::vector<int64_t> sizes;
  int64_t total = 0;
  for (const MatElement& element : elements) {
    const std::string tag = element.type == MAT_T_COMPRESSED ? InflatedStart(element.data, 8) : "";
    sizes.push_back(tag.size() == 8 ? 8 + int64_t{RawNumber<uint32_t>(&tag[4], big_endian)} : 0);
    if ((total += sizes.back()) > kMaxFileBytes) return ExpandsPastLimit();
  }
  Variables variables{.stored = true};
  for (size_t i = 0; i < elements.size(); ++i) {
    if (elements[i].type != MAT_T_COMPRESSED) {
      QCLIFT_RETURN_IF_ERROR(AddMatVariable(header, elements[i], nullptr, variables));
      continue;
    }
    const auto inflated = std::make_shared<std::string>();
    constexpr int64_t kMostRatio = 1100;  // Of deflate.
    if (sizes[i] > kMostRatio * std::ssize(elements[i].data)) return DamagedMat();
    inflated->reserve(sizes[i] + 8);
    int64_t room = sizes[i] + 8;
    if (!Inflate(elements[i].data, room, [&](std::string_view piece) {
           *inflated += piece;
         }).ok()) {
      return DamagedMat();
    }
    QCLIFT_ASSIGN_OR_RETURN(const auto inner, MatElementsOf(*inflated, big_endian, 1));
    if (inner.empty()) return DamagedMat();
    QCLIFT_RETURN_IF_ERROR(AddMatVariable(header, inner[0], inflated, variables));
  }
  return variables;
}

absl::Status CheckMatioIsThere() { return LoadMatio().status(); }

void WriteMat(const Code& code, std::ostream& out) {
  if (!LoadMatio().ok()) return out.setstate(std::ios::failbit);
  const Matio& matio = *LoadMatio();
  const MemoryFile memory;
  // The usual header holds the date, and so would differ from run to run.
  MatFile file(
      matio.create(memory.path().c_str(), "MATLAB 5.0 MAT-file, written by qclift", MAT_FT_MAT5),
      matio.close);
  bool written = file != nullptr;
  const auto write = [&](const char* name, matio_classes kind, int rows, int columns, void* data) {
    std::array<size_t, 2> size = {static_cast<size_t>(rows), static_cast<size_t>(columns)};
    const MatValue value(
        matio.create_variable(name, kind, MAT_T_DOUBLE, 2, size.data(), data, MAT_F_DONT_COPY_DATA),
        matio.free);
    written = written && value && matio.write(file.get(), value.get(), MAT_COMPRESSION_ZLIB) == 0;
  };

  const TannerGraph graph(code);
  std::vector<uint32_t> starts = {0};
  std::vector<uint32_t> checks;
  for (int v = 0; v < graph.variables(); ++v) {
    checks.insert(checks.end(), graph.ChecksOf(v).begin(), graph.ChecksOf(v).end());
    std::sort(checks.begin() + starts.back(), checks.end());
    starts.push_back(static_cast<uint32_t>(checks.size()));
  }
  // MATLAB wants room for at least one entry.
  checks.resize(std::max<size_t>(1, checks.size()));
  std::vector<double> ones(checks.size(), 1);
  const auto room = static_cast<uint32_t>(checks.size());
  mat_sparse_t sparse{
      room, checks.data(), room, starts.data(), static_cast<uint32_t>(starts.size()),
      room, ones.data()};
  write("H", MAT_C_SPARSE, code.checks(), code.length(), &sparse);
  double lift = code.lift;
  write("N", MAT_C_DOUBLE, 1, 1, &lift);
  if (const std::optional<ExponentMatrix> matrix = ShiftsToStore(code)) {
    std::vector<double> shifts;
    for (int j = 0; j < matrix->columns; ++j) {
      for (int i = 0; i < matrix->rows; ++i) shifts.push_back(matrix->at(i, j));
    }
    write("P", MAT_C_DOUBLE, matrix->rows, matrix->columns, shifts.data());
  }
  file.reset();
  if (!written) return out.setstate(std::ios::failbit);
  out << std::ifstream(memory.path(), std::ios::binary).rdbuf();
}

}  // namespace qclift
