// The extension qclift._jobs: all that takes the commands' options. It is apart from qclift._core
// because gRPC and RocksDB are slow to load.

#include <absl/synchronization/mutex.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstring>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "client/cli/experiments.h"
#include "client/cli/thread_options.h"
#include "client/python/background_call.h"
#include "client/python/calls.h"
#include "client/python/forking.h"
#include "common/channel/decoding/words.h"
#include "common/support/log_sink.h"
#include "common/support/mutex.h"

namespace qclift {
namespace {

// The log's lines wait here for Python, since any thread may write one.
Mutex log_mutex;
std::vector<std::string> log_lines ABSL_GUARDED_BY(log_mutex);

void KeepLogLine(LogLevel /*level*/, const std::string& line) {
  const MutexLock lock(log_mutex);
  log_lines.push_back(line);
}

std::vector<std::string> TakeLog() {
  const MutexLock lock(log_mutex);
  return std::exchange(log_lines, {});
}

template <class Value>
Value ValueOf(absl::StatusOr<Value> value) {
  Check(value.status(), absl::IsCancelled(value.status()) ? "Cancelled" : "ServiceError");
  return *std::move(value);
}

// The bytes are 32-bit floats.
py::bytes Decode(const SharedCode& code, std::string_view bytes, std::vector<std::string> words) {
  const Arguments arguments = ValueOf(
      ParseArguments({"decode", "", {DecoderOptions(), {ThreadsOption()}}}, std::move(words)));
  const DecoderSettings decoder = ValueOf(ReadDecoder(arguments));
  const int threads = ValueOf(ReadThreads(arguments));
  const auto llrs = std::make_shared<std::vector<float>>(bytes.size() / sizeof(float));
  std::memcpy(llrs->data(), bytes.data(), llrs->size() * sizeof(float));
  return BytesOf(Compute<std::vector<uint8_t>>([=](const StopFlag& stop) {
    Crew crew(threads, nullptr, stop);
    return DecodeWords(*code, decoder, std::move(*llrs), crew);
  }));
}

void DefineCall(py::module_& module) {
  py::class_<BackgroundCall>(module, "BackgroundCall")
      .def(py::init([](const std::string& command, std::vector<std::string> words) {
        return ValueOf(BackgroundCall::Start(command, std::move(words)));
      }))
      .def_property_readonly("is_remote", &BackgroundCall::is_remote)
      .def("wait", &BackgroundCall::Wait, py::call_guard<Unlocked>())
      .def("stop", &BackgroundCall::Stop)
      .def("progress",
           [](const BackgroundCall& call) -> py::object {
             const std::optional<BackgroundCall::Progress> progress = call.progress();
             if (!progress) return py::none();
             return py::make_tuple(progress->line, progress->json);
           })
      .def("take_news",
           [](BackgroundCall& call) {
             BackgroundCall::News news = call.TakeNews();
             return std::pair(std::move(news.remarks), std::move(news.notices));
           })
      .def("report", [](const BackgroundCall& call) {
        BackgroundCall::Report report = ValueOf(call.report());
        return std::pair(std::move(report.json), std::move(report.code));
      });
}

}  // namespace
}  // namespace qclift

PYBIND11_MODULE(_jobs, module) {
  // Debian builds Abseil with its debugging aids on, and this one makes every lock slow.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  qclift::ChooseForkablePoller();
  qclift::SetLogSink(qclift::KeepLogLine);
  qclift::DefineCall(module);
  module.def("take_log", qclift::TakeLog);
  module.def("end_library_threads", qclift::EndLibraryThreads);
  module.def("decode", qclift::Decode);
}
