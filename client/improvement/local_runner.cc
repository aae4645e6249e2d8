#include "client/improvement/runners.h"

#include <utility>

#include "common/support/crew.h"
#include "common/support/stop_timer.h"
#include "worker/improve/reshift.h"
#include "worker/simulation/simulation.h"

namespace qclift {
namespace {

class LocalRunner final : public Runner {
 public:
  explicit LocalRunner(RunnerSetup setup)
      : threads_(setup.threads), stop_(*setup.stop), show_(std::move(setup.show)) {}

  int threads() const override { return threads_; }

  absl::StatusOr<ErrorCount> Count(const Experiment& experiment, ErrorCounter::Limits limits,
                                   double seconds) override {
    const StopTimer timer(seconds, stop_);
    return Simulate(experiment, limits, threads_, [&](const ErrorCount& /*so_far*/) {
      show_();
      return !timer.flag().raised();
    });
  }

  absl::StatusOr<std::vector<Code>> Anneal(const std::vector<Reshifting>& requests,
                                           double seconds) override {
    const StopTimer timer(seconds, stop_);
    std::vector<absl::StatusOr<Code>> results(requests.size());
    Crew crew(threads_, [&](double /*share*/) { show_(); });
    crew.Run(std::ssize(requests), [&](int /*thread*/) {
      for (int64_t i = 0; (i = crew.Take()) < std::ssize(requests);) {
        results[i] = Reshift(requests[i], timer.flag());
      }
    });
    std::vector<Code> codes;
    for (absl::StatusOr<Code>& result : results) {
      QCLIFT_ASSIGN_OR_RETURN(codes.emplace_back(), std::move(result));
    }
    return codes;
  }

 private:
  int threads_;
  const StopFlag& stop_;
  std::function<void()> show_;
};

}  // namespace

std::unique_ptr<Runner> RunnerHere(RunnerSetup setup) {
  return std::make_unique<LocalRunner>(std::move(setup));
}

}  // namespace qclift
