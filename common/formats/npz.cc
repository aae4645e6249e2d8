// Zip files of NumPy arrays, through libzip: named arrays as numpy.savez writes them, or one sparse
// matrix as scipy.sparse.save_npz does.

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/formats/dialects.h"
#include "common/formats/inflate.h"
#include "common/formats/npy_array.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

using ZipArchive = std::unique_ptr<zip_t, decltype(&zip_discard)>;
using ZipSource = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;
using NpyFiles = std::map<std::string, std::string>;  // By name, without ".npy".

absl::Status DamagedZip() { return BadInput("this compressed file is damaged or cut short"); }

ZipArchive OpenZip(const ZipSource& source, int flags) {
  ZipArchive archive(source ? zip_open_from_source(source.get(), flags, nullptr) : nullptr,
                     zip_discard);
  if (archive) zip_source_keep(source.get());  // Both free it.
  return archive;
}

absl::StatusOr<NpyFiles> NpyFilesIn(std::string_view bytes) {
  const ZipSource source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr),
                         zip_source_free);
  const ZipArchive archive = OpenZip(source, ZIP_RDONLY);
  if (!archive) return DamagedZip();
  const auto count = static_cast<size_t>(zip_get_num_entries(archive.get(), 0));
  if (count > kMaxVariables) return TooManyVariables();
  std::vector<zip_stat_t> arrays;
  uint64_t room = kMaxFileBytes;
  for (size_t index = 0; index < count; ++index) {
    zip_stat_t entry{};
    if (zip_stat_index(archive.get(), index, 0, &entry) != 0) return DamagedZip();
    const std::string_view name = entry.name;
    if (name.starts_with("xl/") || name == "content.xml") {
      return BadInput(
          "it is a workbook; save the sheet with the matrix as CSV, and read that with --lift N");
    }
    if (!name.ends_with(".npy")) continue;
    if (entry.size > room) return ExpandsPastLimit();
    room -= entry.size;
    arrays.push_back(entry);
  }
  if (arrays.empty()) return BadInput("it is compressed, and holds no NumPy array; unpack it");

  NpyFiles files;
  for (const zip_stat_t& entry : arrays) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen_index(archive.get(), entry.index, 0), zip_fclose);
    if (!file) return DamagedZip();
    // The stated size may lie either way. Reading up to the end also checks the CRC.
    std::string contents;
    for (std::string block(size_t{1} << 16, '\0');;) {
      const zip_int64_t got = zip_fread(file.get(), block.data(), block.size());
      if (got < 0 || contents.size() + got > entry.size) return DamagedZip();
      if (got == 0) break;
      if (contents.size() == block.size()) contents.reserve(entry.size);
      contents.append(block, 0, got);
    }
    const std::string_view name = entry.name;
    files[std::string(name.substr(0, name.size() - 4))] = std::move(contents);
  }
  return files;
}

absl::StatusOr<NpyArray> PartOfSparse(const NpyFiles& files, const std::string& name) {
  const auto file = files.find(name);
  if (file == files.end()) return BadInput("its sparse matrix lacks the array {}", name);
  return NpyArray::Parse(file->second);
}

absl::Status AddCoordinates(const NpyFiles& files, const NpyArray& data, SparseValues& values) {
  // SciPy 1.13 began to keep both in one array.
  const bool joined = files.contains("coords");
  QCLIFT_ASSIGN_OR_RETURN(const NpyArray rows, PartOfSparse(files, joined ? "coords" : "row"));
  QCLIFT_ASSIGN_OR_RETURN(const NpyArray columns, PartOfSparse(files, joined ? "coords" : "col"));
  const int64_t offset = joined ? data.size() : 0;
  if (rows.size() != offset + data.size() || columns.size() != rows.size()) return DamagedZip();
  for (int64_t k = 0; k < data.size(); ++k) {
    QCLIFT_RETURN_IF_ERROR(values.Add(rows[k], columns[offset + k], data[k]));
  }
  return absl::OkStatus();
}

absl::Status AddCompressed(const NpyFiles& files, const NpyArray& data, bool by_rows, int64_t lists,
                           SparseValues& values) {
  QCLIFT_ASSIGN_OR_RETURN(const NpyArray starts, PartOfSparse(files, "indptr"));
  QCLIFT_ASSIGN_OR_RETURN(const NpyArray indices, PartOfSparse(files, "indices"));
  if (starts.size() != lists + 1 || indices.size() != data.size() || starts[0] != 0) {
    return DamagedZip();
  }
  for (int64_t list = 0, k = 0; list < lists; ++list) {
    const double end = starts[list + 1];
    if (!(end >= starts[list] && end <= static_cast<double>(data.size()))) return DamagedZip();
    for (const auto line = static_cast<double>(list); static_cast<double>(k) < end; ++k) {
      QCLIFT_RETURN_IF_ERROR(by_rows ? values.Add(line, indices[k], data[k])
                                     : values.Add(indices[k], line, data[k]));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<MatrixVariable> SparseMatrixIn(const std::shared_ptr<const NpyFiles>& files) {
  QCLIFT_ASSIGN_OR_RETURN(const NpyArray format, PartOfSparse(*files, "format"));
  QCLIFT_ASSIGN_OR_RETURN(const NpyArray shape, PartOfSparse(*files, "shape"));
  QCLIFT_ASSIGN_OR_RETURN(const NpyArray data, PartOfSparse(*files, "data"));
  const std::string layout = format.Text();
  if (layout != "csr" && layout != "csc" && layout != "coo") {
    return BadInput("a sparse matrix in the layout {} is not read; save its .tocsr()",
                    Quoted(layout));
  }
  constexpr double kHuge = 1e15;
  if (shape.size() != 2 || !(std::abs(shape[0]) < kHuge && std::abs(shape[1]) < kHuge)) {
    return DamagedZip();
  }
  const auto rows = static_cast<int64_t>(shape[0]);
  const auto columns = static_cast<int64_t>(shape[1]);
  QCLIFT_RETURN_IF_ERROR(CheckCodeSize(rows, columns, 1, data.size()));
  return MatrixVariable{
      "H", rows, columns, [=]() -> absl::StatusOr<MatrixValues> {
        SparseValues values(rows, columns);
        const bool by_rows = layout == "csr";
        QCLIFT_RETURN_IF_ERROR(layout == "coo" ? AddCoordinates(*files, data, values)
                                               : AddCompressed(*files, data, by_rows,
                                                               by_rows ? rows : columns, values));
        return std::move(values).Finish();
      }};
}

NpyFiles NpyFilesOf(const Code& code) {
  const TannerGraph graph(code);
  std::vector<int> starts = {0};
  std::vector<int> bits;
  for (int c = 0; c < graph.checks(); ++c) {
    bits.insert(bits.end(), graph.VariablesOf(c).begin(), graph.VariablesOf(c).end());
    std::sort(bits.begin() + starts.back(), bits.end());
    starts.push_back(static_cast<int>(bits.size()));
  }
  const auto list = [](const std::vector<int>& values) {
    return NpyOfIntegers(values, fmt::format("({},)", values.size()));
  };
  NpyFiles files = {{"format", NpyOfText("csr")},
                    {"shape", list({code.checks(), code.length()})},
                    {"indptr", list(starts)},
                    {"indices", list(bits)},
                    {"data", list(std::vector<int>(bits.size(), 1))},
                    {"N", NpyOfIntegers({&code.lift, 1}, "()")}};
  if (const std::optional<ExponentMatrix> matrix = ShiftsToStore(code)) {
    files["P"] =
        NpyOfIntegers(matrix->shifts, fmt::format("({}, {})", matrix->rows, matrix->columns));
  }
  return files;
}

bool WriteZip(const NpyFiles& files, std::ostream& out) {
  // Noon on 1 January 2000 as a zip file holds it, so that one code gives the same bytes at any
  // time and in any time zone.
  constexpr uint16_t kDate = (20 << 9) | (1 << 5) | 1;
  constexpr uint16_t kTime = 12 << 11;
  constexpr int kQuickLevel = 3;
  const ZipSource memory(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  ZipArchive archive = OpenZip(memory, ZIP_TRUNCATE);
  if (!archive) return false;
  for (const auto& [name, bytes] : files) {
    zip_source_t* source = zip_source_buffer(archive.get(), bytes.data(), bytes.size(), 0);
    const zip_int64_t index = zip_file_add(archive.get(), (name + ".npy").c_str(), source, 0);
    if (index < 0) {
      zip_source_free(source);
      return false;
    }
    zip_file_set_dostime(archive.get(), index, kTime, kDate, 0);
    zip_set_file_compression(archive.get(), index, ZIP_CM_DEFLATE, kQuickLevel);
  }
  if (zip_close(archive.get()) != 0) return false;
  std::ignore = archive.release();  // zip_close has freed it.
  if (zip_source_open(memory.get()) != 0) return false;
  std::string block(size_t{1} << 16, '\0');
  zip_int64_t got = 0;
  while ((got = zip_source_read(memory.get(), block.data(), block.size())) > 0) {
    out.write(block.data(), got);
  }
  return zip_source_close(memory.get()) == 0 && got == 0;
}

}  // namespace

bool LooksLikeZip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

absl::StatusOr<Variables> VariablesOfNpz(std::string_view bytes) {
  QCLIFT_ASSIGN_OR_RETURN(NpyFiles unpacked, NpyFilesIn(bytes));
  const auto files = std::make_shared<const NpyFiles>(std::move(unpacked));
  Variables variables{.stored = true};
  const bool is_sparse = files->contains("format") && files->contains("shape");
  if (is_sparse) {
    QCLIFT_ASSIGN_OR_RETURN(variables.matrices.emplace_back(), SparseMatrixIn(files));
  }
  absl::Status unread;
  for (const auto& [name, contents] : *files) {
    if (is_sparse && name != "N" && name != "P") continue;
    const absl::StatusOr<NpyArray> array = NpyArray::Parse(contents);
    unread.Update(Within(Quoted(name), array.status()));
    std::optional<MatrixVariable> matrix = array.ok() ? array->AsMatrix(name) : std::nullopt;
    if (!matrix) continue;
    matrix->load = [files, load = matrix->load] { return load(); };
    AddStored(*std::move(matrix), variables);
  }
  if (variables.matrices.empty()) QCLIFT_RETURN_IF_ERROR(unread);
  if (!unread.ok()) variables.notes.push_back("left out: " + MessageOf(unread));
  return variables;
}

void WriteNpz(const Code& code, std::ostream& out) {
  if (!WriteZip(NpyFilesOf(code), out)) out.setstate(std::ios::failbit);
}

}  // namespace qclift
