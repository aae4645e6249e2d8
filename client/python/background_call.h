// A search, a simulation, an improvement or the wait for a job, on a thread of this process. That
// thread never touches Python, which asks what has happened since it last looked.
#pragma once

#include <future>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/code/code.h"
#include "common/support/status.h"

namespace qclift {

// Its functions may be called on any thread.
class BackgroundCall {
 public:
  struct Report {
    std::string json;          // As the command prints it; for `watch`, the job's end.
    std::optional<Code> code;  // That which an improvement keeps.
  };

  struct Progress {
    std::string line;
    std::string json;  // As `qclift jobs` would list that job alone.
  };

  struct News {
    std::vector<std::string> remarks;  // On what was assumed, ignored or lost.
    std::vector<std::string> notices;  // On how the work goes.
  };

  // The words are those that would follow the command's name in a shell.
  static absl::StatusOr<BackgroundCall> Start(const std::string& command,
                                              std::vector<std::string> words);

  // Whether it has ended, after at most so long.
  bool Wait(double seconds) const;
  // It waits for the end.
  const absl::StatusOr<Report>& report() const { return report_.get(); }
  // As Ctrl-C does for the command.
  void Stop();

  // Whether a coordinator is named.
  bool is_remote() const { return is_remote_; }
  // Of the job that it last waited for, if there has been one.
  std::optional<Progress> progress() const;
  News TakeNews();

 private:
  struct State;

  BackgroundCall() = default;

  std::shared_ptr<State> state_;
  std::shared_future<absl::StatusOr<Report>> report_;
  bool is_remote_ = false;
};

}  // namespace qclift
