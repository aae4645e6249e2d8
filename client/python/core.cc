// The extension qclift._core: the mathematics, in plain Python values. qclift/code.py gives it its
// NumPy face, so one build serves every release of NumPy.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstring>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "client/python/calls.h"
#include "common/analysis/census.h"
#include "common/analysis/cycles.h"
#include "common/analysis/distance/exact_distance.h"
#include "common/analysis/rank.h"
#include "common/channel/encoding/encoder.h"
#include "common/channel/thresholds/threshold.h"
#include "common/checker/shortest_cycle.h"
#include "common/code/column_list.h"
#include "common/formats/code_file.h"
#include "common/problem/parse.h"
#include "common/support/limits.h"
#include "common/support/stop_timer.h"

namespace qclift {
namespace {

using SharedEncoder = std::shared_ptr<Encoder>;
using CodeAndNotes = std::pair<Code, std::vector<std::string>>;

CodeAndNotes Read(const std::string& path, const ReadOptions& options) {
  auto file = Compute<CodeFile>([=](const StopFlag&) { return ReadCodeFile(path, options); });
  return {std::move(file.code), std::move(file.notes)};
}

CodeAndNotes Parse(const std::string& text, const ReadOptions& options) {
  auto file = Compute<CodeFile>([=](const StopFlag&) { return ParseCode(text, options); });
  return {std::move(file.code), std::move(file.notes)};
}

std::vector<std::string> Write(const SharedCode& code, const std::string& path,
                               std::optional<int> chosen) {
  const absl::StatusOr<Format> format = chosen ? static_cast<Format>(*chosen) : FormatOfPath(path);
  Check(format.status());
  RunInterruptibly([=](const StopFlag&) { return WriteCodeFile(*code, *format, path); });
  return LostIn(*code, *format);
}

std::map<int, int64_t> CyclesUpTo(const SharedCode& code, int longest, int threads) {
  if (longest < 4 || longest > kMaxCycleLength) {
    Check(PastLimit("cycles are counted up to a length of 4 to {}", kMaxCycleLength));
  }
  const auto counts = Compute<std::vector<CycleCount>>([=](const StopFlag& stop) {
    Crew crew(threads, nullptr, stop);
    return CountCycles(*code, longest, crew).value_or(std::vector<CycleCount>());
  });
  std::map<int, int64_t> by_length;
  for (const CycleCount& cycles : counts) by_length[cycles.length] = cycles.count;
  return by_length;
}

py::dict CensusWithin(const SharedCode& code, int a, int b, bool with_leaves, int threads) {
  Check(ValidateSetClass(a, b));
  const auto census = Compute<Census>([=](const StopFlag& stop) {
    Crew crew(threads, nullptr, stop);
    return TakeCensus(TannerGraph(*code), {.range = {{{a, b}}}, .with_leaves = with_leaves}, crew);
  });
  py::dict counts;
  for (const auto& [kind, count] : census.classes) {
    counts[py::make_tuple(kind.a, kind.b)] = count.sets;
  }
  return counts;
}

py::tuple DistanceWithin(const SharedCode& code, double seconds, int threads) {
  const auto bounds = Compute<DistanceBounds>([=](const StopFlag& stop) {
    const StopTimer timer(seconds, stop);
    return ExactDistance(TannerGraph(*code), {.threads = threads, .guessing_share = 0.1},
                         timer.flag());
  });
  return py::make_tuple(bounds.at_least, bounds.word, bounds.count);
}

// Both are rows of 64-bit numbers, each row as Encoder::Encode has it.
py::bytes EncodeBatches(const SharedEncoder& encoder, const std::string& bytes, size_t batches) {
  const size_t size = encoder->dimension() * sizeof(uint64_t);
  if (bytes.size() != batches * size) Check(BadInput("the messages do not fill their batches"));
  return BytesOf(Compute<std::vector<uint64_t>>([=](const StopFlag& stop) {
    std::vector<uint64_t> words;
    std::vector<uint64_t> messages(encoder->dimension());
    for (size_t batch = 0; batch < batches && !stop.raised(); ++batch) {
      std::memcpy(messages.data(), bytes.data() + (batch * size), size);
      const std::vector<uint64_t> more = encoder->Encode(messages);
      words.insert(words.end(), more.begin(), more.end());
    }
    return words;
  }));
}

void DefineCode(py::module_& module) {
  py::class_<Code, SharedCode>(module, "Code")
      .def_readonly("lift", &Code::lift)
      .def_readonly("rows", &Code::block_rows)
      .def_readonly("columns", &Code::block_columns)
      .def_readonly("punctured", &Code::punctured)
      .def_readonly("name", &Code::name)
      .def("circulants", [](const Code& code) { return BytesOf(code.circulants); })
      .def("first_rows", [](const Code& code, int rows) { return FirstRows(code, rows); })
      .def("write", Write)
      .def("girth",
           [](const SharedCode& code) {
             return Compute<int>(
                 [=](const StopFlag&) { return GirthOf(TannerGraph(*code)).value_or(0); });
           })
      .def("rank",
           [](const SharedCode& code) {
             return Compute<int>(
                 [=](const StopFlag& stop) { return RankOf(TannerGraph(*code), stop); });
           })
      .def("cycles", CyclesUpTo)
      .def("census", CensusWithin)
      .def("distance", DistanceWithin)
      .def("threshold",
           [](const SharedCode& code) {
             const auto threshold =
                 Compute<Threshold>([=](const StopFlag& stop) { return ThresholdOf(*code, stop); });
             return std::pair(threshold.ebn0, threshold.sigma);
           })
      .def("encoder",
           [](const SharedCode& code) {
             return Compute<Encoder>(
                 [=](const StopFlag& stop) { return Encoder::For(*code, stop); });
           })
      .def("generator", [](const SharedCode& code, const SharedEncoder& encoder) {
        return Compute<Code>([=](const StopFlag&) { return GeneratorOf(*code, *encoder); });
      });
  py::class_<Encoder, SharedEncoder>(module, "Encoder")
      .def("information_positions", &Encoder::information_positions)
      .def("encode", EncodeBatches);
}

}  // namespace
}  // namespace qclift

PYBIND11_MODULE(_core, module) {
  module.attr("VERSION") = QCLIFT_VERSION;
  module.attr("FORMATS") = qclift::FormatNames();
  qclift::DefineCode(module);
  using qclift::ReadOptions;
  pybind11::class_<ReadOptions>(module, "ReadOptions")
      .def(pybind11::init<>())
      .def_readwrite("lift", &ReadOptions::lift)
      .def_readwrite("tall", &ReadOptions::tall)
      .def_readwrite("input_format", &ReadOptions::format)
      .def_readwrite("variable", &ReadOptions::variable)
      .def_readwrite("length", &ReadOptions::length)
      .def_readwrite("scale_from", &ReadOptions::scale_from)
      .def_readwrite("shifts_from", &ReadOptions::shifts_from)
      .def_readwrite("puncture", &ReadOptions::puncture);
  module.def("parse", qclift::Parse);
  module.def("read", qclift::Read);
}
