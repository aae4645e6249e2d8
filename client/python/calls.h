// How both extensions run C++ for Python: without its lock, heeding Ctrl-C, and with its errors.
#pragma once

#include <pybind11/pybind11.h>
#include <unistd.h>

#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "common/code/code.h"
#include "common/support/abandon.h"
#include "common/support/clock.h"
#include "common/support/stop.h"
#include "common/support/text.h"

namespace qclift {

namespace py = pybind11;

// Work that is left behind may outlive Python's hold on its input.
using SharedCode = std::shared_ptr<Code>;

// Raises the class of qclift.errors that fits. `other` is that of a failure that is not the
// input's.
inline void Check(const absl::Status& status, const char* other = "Error") {
  if (status.ok()) return;
  const bool bad_input = absl::IsInvalidArgument(status) || absl::IsNotFound(status);
  const char* kind = absl::IsOutOfRange(status) ? "LimitError" : bad_input ? "InputError" : other;
  PyErr_SetString(py::module_::import("qclift.errors").attr(kind).ptr(),
                  Printable(MessageOf(status)).c_str());
  throw py::error_already_set();
}

// While it lives, this thread does without the interpreter's lock.
class Unlocked {
 public:
  Unlocked() = default;
  ~Unlocked() { Lock(); }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

  // Runs Python's signal handlers. If one raises an exception, it is left set.
  bool HasSignalRaised() {
    Lock();
    const bool raised = PyErr_CheckSignals() != 0;
    state_ = PyEval_SaveThread();
    return raised;
  }

 private:
  void Lock() {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      // Python is exiting, and ends this daemon thread by unwinding it. In a destructor that would
      // abort the process, as it does with pybind11's own guard.
      for (;;) pause();
    }
  }

  PyThreadState* state_ = PyEval_SaveThread();
};

// Runs the work on a thread of its own, without the interpreter's lock, and raises what a signal
// handler raises meanwhile. Work that does not heed its flag within a second is left behind.
inline void RunInterruptibly(std::function<absl::Status(const StopFlag&)> work) {
  const auto stop = std::make_shared<StopFlag>();
  absl::Status status;
  {
    Unlocked unlocked;
    auto last_calm = Clock::now();
    const auto gives_up = [&] {
      if (stop->raised()) return SecondsSince(last_calm) > 1;
      last_calm = Clock::now();
      if (unlocked.HasSignalRaised()) stop->Raise();
      return false;
    };
    status = RunOrAbandon([stop, work = std::move(work)] { return work(*stop); }, gives_up);
  }
  if (stop->raised()) throw py::error_already_set();
  Check(status);
}

template <class Value, class Work>
Value Compute(Work work) {
  const auto result = std::make_shared<std::optional<Value>>();
  RunInterruptibly([result, work = std::move(work)](const StopFlag& stop) -> absl::Status {
    QCLIFT_ASSIGN_OR_RETURN(*result, absl::StatusOr<Value>(work(stop)));
    return absl::OkStatus();
  });
  return std::move(**result);
}

template <class Item>
py::bytes BytesOf(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

}  // namespace qclift
