#include "worker/analysis/census_task.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>
#include <variant>

#include "common/support/limits.h"
#include "common/support/recent.h"
#include "proto/wire/analysis_work.h"
#include "proto/wire/convert.h"
#include "proto/wire/convert_simulation.h"
#include "proto/work/kind.h"

namespace qclift {
namespace {

class CensusTask final : public TaskOf<v1::CensusTask, v1::Census> {
 public:
  CensusTask(const Code& code, CensusRequest request)
      : graph_(code), request_(std::move(request)) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(const Code code, FromWire(request.code()));
    QCLIFT_ASSIGN_OR_RETURN(const Target range, FromWire(request.range()));
    return std::make_unique<CensusTask>(code, CensusRequest{.range = range,
                                                            .by_structure = request.by_structure(),
                                                            .keep_sets = request.keep_sets(),
                                                            .with_leaves = request.with_leaves(),
                                                            .punctured = code.punctured});
  }

  absl::StatusOr<int64_t> Split(const StopFlag& stop) const override {
    QCLIFT_ASSIGN_OR_RETURN(const auto plan, Plan(stop));
    return std::max<int64_t>(1, plan->pieces);
  }

 private:
  absl::StatusOr<std::shared_ptr<const CensusPlan>> Plan(const StopFlag& stop) const {
    return plan_.Get({}, [&] { return PlanCensus(graph_, request_, stop); });
  }

  absl::Status Run(Crew& crew, Partial& partial) const override {
    QCLIFT_ASSIGN_OR_RETURN(const auto plan, Plan(crew.stop()));
    QCLIFT_ASSIGN_OR_RETURN(const Census census, TakeCensus(graph_, request_, *plan, crew));
    partial = ToWire(census);
    return absl::OkStatus();
  }

  bool IsPossible(const Partial::Count& count) const {
    // Far more than can be listed, and small enough for the sums.
    constexpr int64_t kMostSets = int64_t{1} << 56;
    return request_.range.CoversClass(FromWire(count.set_class())) &&
           count.fully_absorbing() >= 0 && count.fully_absorbing() <= count.absorbing() &&
           count.with_punctured() >= 0 &&
           std::max(count.absorbing(), count.with_punctured()) <= count.sets() &&
           count.sets() <= kMostSets;
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    if (!std::ranges::all_of(partial.counts(), std::bind_front(&CensusTask::IsPossible, this))) {
      return MalformedResult("a count of sets");
    }
    Partial counts;
    counts.mutable_counts()->Swap(total.mutable_counts());
    counts.mutable_counts()->MergeFrom(partial.counts());
    QCLIFT_ASSIGN_OR_RETURN(const Census sums, FromWire(counts, Code()));
    *total.mutable_counts() = ToWire(sums).counts();
    total.mutable_orbits()->MergeFrom(partial.orbits());
    return CheckKeptOrbits(total.orbits_size(), request_.range);
  }

  const TannerGraph graph_;
  const CensusRequest request_;
  mutable Recent<std::monostate, CensusPlan, 1> plan_;
};

}  // namespace

absl::StatusOr<Census> TakeCensus(const Code& code, const CensusRequest& request,
                                  const Stage& stage) {
  v1::CensusTask task;
  *task.mutable_code() = ToWire(code);
  *task.mutable_range() = ToWire(request.range);
  task.set_by_structure(request.by_structure);
  task.set_keep_sets(request.keep_sets);
  task.set_with_leaves(request.with_leaves);
  QCLIFT_ASSIGN_OR_RETURN(const v1::Census total, stage.RunWhole<CensusTask>(task));
  QCLIFT_ASSIGN_OR_RETURN(Census census, FromWire(total, code));
  census.with_leaves = request.with_leaves;
  std::ranges::sort(census.orbits);
  return census;
}

Kinds CensusKinds() { return {TaskKind<CensusTask>()}; }

}  // namespace qclift
