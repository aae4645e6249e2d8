#include "worker/improve/reshifting_task.h"

#include <memory>
#include <utility>

#include "common/support/stop_timer.h"
#include "proto/wire/simulation_work.h"
#include "proto/work/kind.h"
#include "worker/improve/reshift.h"

namespace qclift {
namespace {

class ReshiftingTask final : public TaskOf<v1::ReshiftingRound, v1::ReshiftedCodes> {
 public:
  explicit ReshiftingTask(Request round) : round_(std::move(round)) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& round) {
    return std::make_unique<ReshiftingTask>(round);
  }

  absl::StatusOr<int64_t> Split(const StopFlag& /*stop*/) const override {
    return round_.runs_size();
  }

 private:
  absl::Status Run(Crew& crew, Partial& partial) const override {
    for (int64_t i = 0; (i = crew.Take()) < round_.runs_size();) {
      QCLIFT_ASSIGN_OR_RETURN(const Reshifting run, FromWire(round_.runs(static_cast<int>(i))));
      QCLIFT_ASSIGN_OR_RETURN(const Code code,
                              Reshift(run, StopTimer(round_.seconds(), crew.stop()).flag()));
      *partial.add_codes() = ToWire(code);
    }
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    total.MergeFrom(partial);
    return absl::OkStatus();
  }

  const Request round_;
};

}  // namespace

absl::StatusOr<std::vector<Code>> ReshiftAll(const std::vector<Reshifting>& requests,
                                             double seconds, Director& director,
                                             const StopFlag& stop) {
  constexpr double kSecondsForReports = 0.3;
  v1::ReshiftingRound round;
  round.set_seconds(seconds);
  for (const Reshifting& request : requests) *round.add_runs() = ToWire(request);
  const StopTimer timer(seconds + kSecondsForReports, stop);
  QCLIFT_ASSIGN_OR_RETURN(const auto result,
                          director.Run<ReshiftingTask>(round, {.stop = &timer.flag()}));
  std::vector<Code> codes;
  for (const Reshifting& request : requests) {
    const int place = static_cast<int>(codes.size());
    Code& code = codes.emplace_back(request.code);
    if (place >= result.total.codes_size()) continue;
    const absl::StatusOr<Code> answer = FromWire(result.total.codes(place));
    if (answer.ok() && CheckAnswers(request, *answer).ok()) code = *answer;
  }
  return codes;
}

Kinds ReshiftingKinds() { return {TaskKind<ReshiftingTask>()}; }

}  // namespace qclift
