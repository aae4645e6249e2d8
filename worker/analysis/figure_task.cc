#include "worker/analysis/figure_task.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "common/analysis/rank.h"
#include "common/checker/shortest_cycle.h"
#include "proto/wire/analysis_work.h"
#include "proto/wire/convert_simulation.h"
#include "proto/work/kind.h"

namespace qclift {
namespace {

class FigureTask final : public TaskOf<v1::FigureTask, v1::Figure> {
 public:
  FigureTask(Code code, Request::Wanted wanted) : code_(std::move(code)), wanted_(wanted) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(Code code, FromWire(request.code()));
    return std::make_unique<FigureTask>(std::move(code), request.wanted());
  }

  absl::StatusOr<int64_t> Split(const StopFlag& /*stop*/) const override { return 1; }

 private:
  absl::Status Run(Crew& crew, Partial& partial) const override {
    if (wanted_ == Request::WANTED_GIRTH) {
      partial.set_girth(GirthOf(TannerGraph(code_), crew.stop()).value_or(0));
    } else if (wanted_ == Request::WANTED_RANK) {
      QCLIFT_ASSIGN_OR_RETURN(const int rank, RankOf(TannerGraph(code_), crew.stop()));
      partial.set_rank(rank);
    } else {
      QCLIFT_ASSIGN_OR_RETURN(const Threshold threshold, ThresholdOf(code_, crew.stop()));
      partial.mutable_threshold()->set_sigma(threshold.sigma);
      partial.mutable_threshold()->set_ebn0(threshold.ebn0);
    }
    return absl::OkStatus();
  }

  bool IsPossible(const Partial& figure) const {
    const int most = std::min(code_.length(), code_.checks());
    if (wanted_ == Request::WANTED_GIRTH) {
      return figure.has_girth() && IsGirthUpTo(2 * most, figure.girth());
    }
    if (wanted_ == Request::WANTED_RANK) {
      return figure.has_rank() && figure.rank() >= 0 && figure.rank() <= most;
    }
    const v1::Threshold& threshold = figure.threshold();
    return threshold.sigma() > 0 && std::isfinite(threshold.sigma() + threshold.ebn0());
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    if (!IsPossible(partial)) return MalformedResult("a figure");
    total = partial;
    return absl::OkStatus();
  }

  const Code code_;
  const Request::Wanted wanted_;
};

absl::StatusOr<v1::Figure> FigureOf(const Code& code, v1::FigureTask::Wanted wanted,
                                    const Stage& stage) {
  v1::FigureTask task;
  *task.mutable_code() = ToWire(code);
  task.set_wanted(wanted);
  return stage.RunWhole<FigureTask>(task);
}

}  // namespace

absl::StatusOr<std::optional<int>> GirthOf(const Code& code, const Stage& stage) {
  QCLIFT_ASSIGN_OR_RETURN(const auto figure, FigureOf(code, v1::FigureTask::WANTED_GIRTH, stage));
  return figure.girth() > 0 ? std::optional(figure.girth()) : std::nullopt;
}

absl::StatusOr<int> RankOf(const Code& code, const Stage& stage) {
  QCLIFT_ASSIGN_OR_RETURN(const auto figure, FigureOf(code, v1::FigureTask::WANTED_RANK, stage));
  return figure.rank();
}

absl::StatusOr<Threshold> ThresholdOf(const Code& code, const Stage& stage) {
  QCLIFT_ASSIGN_OR_RETURN(const auto figure,
                          FigureOf(code, v1::FigureTask::WANTED_THRESHOLD, stage));
  return Threshold{figure.threshold().sigma(), figure.threshold().ebn0()};
}

Kinds FigureKinds() { return {TaskKind<FigureTask>()}; }

}  // namespace qclift
