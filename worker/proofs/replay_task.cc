#include "worker/proofs/replay_task.h"

#include <algorithm>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "common/support/clock.h"
#include "proto/wire/convert.h"
#include "proto/work/kind.h"
#include "worker/families/replay.h"

namespace qclift {
namespace {

class ReplayTask final : public TaskOf<v1::ReplayTask, v1::ReplayedStretches> {
 public:
  ReplayTask(Request request, Problem problem)
      : request_(std::move(request)), problem_(std::move(problem)) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(Problem problem, FromWire(request.problem()));
    return std::make_unique<ReplayTask>(request, std::move(problem));
  }

  absl::StatusOr<int64_t> Split(const StopFlag& /*stop*/) const override {
    return request_.stretches_size();
  }

 private:
  absl::Status Run(Crew& crew, Partial& partial) const override {
    QCLIFT_ASSIGN_OR_RETURN(auto replay, Replay::Make(problem_, request_.lift()));
    for (int64_t i = 0; (i = crew.Take()) < request_.stretches_size();) {
      Partial::Walk& walk = *partial.add_walks();
      walk.set_failure(
          MessageOf(Walk(request_.stretches(static_cast<int>(i)), *replay, crew.stop(), walk)));
      // A replay that has failed stays so.
      if (!walk.failure().empty()) break;
    }
    return absl::OkStatus();
  }

  absl::Status Walk(const Request::Stretch& asked, Replay& replay, const StopFlag& stop,
                    Partial::Walk& walk) const {
    constexpr double kSecondsBetweenLooks = 0.05;
    const Family& family = FamilyOf(problem_);
    const uint64_t most_nodes = asked.most_nodes() > 0 ? asked.most_nodes() : UINT64_MAX;
    Tally tally;
    std::set<std::vector<int>> met;
    for (Stretch rest{FromWire(asked.from()), FromWire(asked.to())};
         tally.nodes < most_nodes && !stop.raised();) {
      QCLIFT_ASSIGN_OR_RETURN(const Walked walked, replay.Run(rest, most_nodes - tally.nodes,
                                                              After(kSecondsBetweenLooks)));
      tally += walked.tally;
      for (const ExponentMatrix& solution : walked.solutions) {
        if (!family.HasClasses()) break;
        const ExponentMatrix representative = family.Representative(solution, true);
        if (met.insert(representative.shifts).second) *walk.add_classes() = ToWire(representative);
      }
      if (!walked.rest) break;
      rest.from = *walked.rest;
    }
    *walk.mutable_tally() = ToWire(tally);
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces pieces, Partial& partial, Partial& total) const override {
    const auto is_blank = [](const Partial::Walk& walk) {
      return !walk.has_tally() && walk.failure().empty();
    };
    if (partial.walks_size() != pieces.count || std::ranges::any_of(partial.walks(), is_blank)) {
      return absl::InternalError("a worker has left out a stretch");
    }
    total.MergeFrom(partial);
    return absl::OkStatus();
  }

  const Request request_;
  const Problem problem_;
};

}  // namespace

absl::StatusOr<TaskResult<v1::ReplayedStretches>> ReplayAll(
    const v1::ReplayTask& task, TaskControls<v1::ReplayedStretches> controls, Director& director) {
  return director.Run<ReplayTask>(task, std::move(controls));
}

Kinds ReplayKinds() { return {TaskKind<ReplayTask>()}; }

}  // namespace qclift
