#include "worker/analysis/cycle_tasks.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "common/analysis/edge_girths.h"
#include "common/support/limits.h"
#include "proto/wire/analysis_work.h"
#include "proto/wire/convert_simulation.h"
#include "proto/work/kind.h"

namespace qclift {
namespace {

class EdgeGirthsTask final : public TaskOf<v1::EdgeGirthsTask, v1::EdgeGirths> {
 public:
  explicit EdgeGirthsTask(const Code& code) : graph_(code) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(const Code code, FromWire(request.code()));
    return std::make_unique<EdgeGirthsTask>(code);
  }

  absl::StatusOr<int64_t> Split(const StopFlag& stop) const override {
    return PiecesOfADryRun(stop);
  }

 private:
  absl::Status Run(Crew& crew, Partial& partial) const override {
    const std::vector<int> girths = EdgeGirthsByColumn(graph_, crew);
    partial.mutable_girths()->Add(girths.begin(), girths.end());
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces pieces, Partial& partial, Partial& total) const override {
    int edges = 0;
    for (int64_t column = pieces.first; column < pieces.end(); ++column) {
      edges += graph_.Degree(static_cast<int>(column) * graph_.lift());
    }
    if (partial.girths_size() != edges ||
        !std::ranges::all_of(partial.girths(), std::bind_front(IsGirthUpTo, kMaxCycleLength))) {
      return MalformedResult("local girths");
    }
    total.MergeFrom(partial);
    return absl::OkStatus();
  }

  const TannerGraph graph_;
};

class CyclesTask final : public TaskOf<v1::CyclesTask, v1::CycleSums> {
 public:
  CyclesTask(Code code, const Request& request)
      : code_(std::move(code)),
        graph_(code_),
        longest_(request.longest()),
        most_steps_(request.most_steps()) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(Code code, FromWire(request.code()));
    if (request.longest() < 4 || request.longest() > kMaxCycleLength || request.most_steps() < 0) {
      return BadInput("cycles are counted up to a length from 4 to {}", kMaxCycleLength);
    }
    return std::make_unique<CyclesTask>(std::move(code), request);
  }

  absl::StatusOr<int64_t> Split(const StopFlag& stop) const override {
    return PiecesOfADryRun(stop);
  }

 private:
  static absl::Status TooManySteps() { return PastLimit("counting the cycles takes too long"); }

  absl::Status Run(Crew& crew, Partial& partial) const override {
    const std::optional<CycleSums> sums = SumCycles(code_, graph_, longest_, crew, most_steps_);
    if (!sums) return TooManySteps();
    partial.set_steps(sums->steps);
    for (const CycleSums::OfLength& sum : sums->lengths) {
      Partial::OfLength& wire = *partial.add_lengths();
      wire.mutable_by_ace()->insert(sum.by_ace.begin(), sum.by_ace.end());
      for (int i = 0; i < std::ssize(sum.by_circulant); ++i) {
        if (sum.by_circulant[i] == 0) continue;
        wire.add_circulants(i);
        wire.add_by_circulant(sum.by_circulant[i]);
      }
    }
    return absl::OkStatus();
  }

  bool Add(const Partial::OfLength& more, Partial::OfLength& sum) const {
    if (more.circulants_size() != more.by_circulant_size()) return false;
    auto& by_circulant = *sum.mutable_by_circulant();
    by_circulant.Resize(static_cast<int>(code_.circulants.size()), 0);
    for (int at = 0; at < more.circulants_size(); ++at) {
      const int i = more.circulants(at);
      if (i < 0 || i >= by_circulant.size() || !AddCount(more.by_circulant(at), by_circulant[i])) {
        return false;
      }
    }
    return std::all_of(more.by_ace().begin(), more.by_ace().end(), [&](const auto& of_ace) {
      return of_ace.first >= 0 && AddCount(of_ace.second, (*sum.mutable_by_ace())[of_ace.first]);
    });
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    const int lengths = (longest_ / 2) - 1;
    if (partial.lengths_size() != lengths || partial.steps() < 0) return MalformedResult("cycles");
    if (partial.steps() > most_steps_ - total.steps()) return TooManySteps();
    total.set_steps(total.steps() + partial.steps());
    for (int at = 0; at < lengths; ++at) {
      if (at == total.lengths_size()) total.add_lengths();
      if (!Add(partial.lengths(at), *total.mutable_lengths(at))) return MalformedResult("cycles");
    }
    return absl::OkStatus();
  }

  const Code code_;
  const TannerGraph graph_;
  const int longest_;
  const int64_t most_steps_;
};

}  // namespace

absl::StatusOr<std::vector<int>> EdgeGirths(const Code& code, const Stage& stage) {
  v1::EdgeGirthsTask task;
  *task.mutable_code() = ToWire(code);
  QCLIFT_ASSIGN_OR_RETURN(const v1::EdgeGirths total, stage.RunWhole<EdgeGirthsTask>(task));
  return InOrderOfCirculants(code, {total.girths().data(), code.circulants.size()});
}

absl::StatusOr<std::vector<CycleCount>> CountCycles(const Code& code, int longest,
                                                    const Stage& stage, int64_t most_steps) {
  v1::CyclesTask task;
  *task.mutable_code() = ToWire(code);
  task.set_longest(longest);
  task.set_most_steps(most_steps);
  QCLIFT_ASSIGN_OR_RETURN(const v1::CycleSums total, stage.RunWhole<CyclesTask>(task));
  CycleSums sums;
  for (const v1::CycleSums::OfLength& sum : total.lengths()) {
    sums.lengths.push_back({{sum.by_ace().begin(), sum.by_ace().end()},
                            {sum.by_circulant().begin(), sum.by_circulant().end()}});
  }
  return CountsFrom(code, sums);
}

Kinds CycleKinds() { return {TaskKind<EdgeGirthsTask>(), TaskKind<CyclesTask>()}; }

}  // namespace qclift
