// One part of an analysis: where its tasks run, what stops them, and what watchers see of them.
#pragma once

#include <string>
#include <utility>

#include "proto/work/director.h"

namespace qclift {

struct Stage {
  Director& director;
  const StopFlag& stop;
  std::string name;  // If it is empty, watchers go on seeing what the job has shown them.

  // For a task whose first pieces are of use by themselves.
  template <class Task>
  absl::StatusOr<TaskResult<typename Task::Partial>> Run(
      const typename Task::Request& request) const {
    const auto show = [this](const typename Task::Partial& /*total*/, double share) {
      if (!name.empty()) director.Show(fmt::format("{}, {:.0f}% done", name, 100 * share));
      return true;
    };
    show({}, 0);
    return director.Run<Task>(request, {.stop = &stop, .watch = show});
  }

  // Fails as cancelled unless the task is complete.
  template <class Task>
  absl::StatusOr<typename Task::Partial> RunWhole(const typename Task::Request& request) const {
    QCLIFT_ASSIGN_OR_RETURN(auto result, Run<Task>(request));
    if (!result.is_complete) return absl::CancelledError("the analysis was stopped");
    return std::move(result.total);
  }
};

// For a Merge. It is no fault of the user's.
inline absl::Status MalformedResult(const std::string& what) {
  return absl::InternalError("a worker has reported " + what + " that cannot be right");
}

// Whether a cycle can be so long. It is 0 where there is none.
inline bool IsGirthUpTo(int most, int girth) {
  return girth == 0 || (girth >= 4 && girth <= most && girth % 2 == 0);
}

// Adds a worker's count to a sum, unless it is negative or the sum would pass `most`.
inline bool AddCount(int64_t count, int64_t& sum, int64_t most = INT64_MAX) {
  if (count < 0 || count > most - sum) return false;
  sum += count;
  return true;
}

}  // namespace qclift
