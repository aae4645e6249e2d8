#include "worker/simulation/set_search.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "common/analysis/distance/distance.h"
#include "common/support/stop_timer.h"
#include "proto/wire/simulation_work.h"
#include "proto/work/kind.h"
#include "worker/harm/harmful_sets.h"

namespace qclift {
namespace {

class SetSearchTask final : public TaskOf<v1::SetSearchTask, v1::FoundSets> {
 public:
  explicit SetSearchTask(Request request) : request_(std::move(request)) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    return std::make_unique<SetSearchTask>(request);
  }

  absl::StatusOr<int64_t> Split(const StopFlag& /*stop*/) const override {
    return request_.codes_size();
  }

 private:
  absl::Status Run(Crew& crew, Partial& partial) const override {
    for (int64_t i = 0; (i = crew.Take()) < request_.codes_size();) {
      QCLIFT_RETURN_IF_ERROR(
          Search(request_.codes(static_cast<int>(i)), crew.stop(), *partial.add_codes()));
    }
    return absl::OkStatus();
  }

  absl::Status Search(const v1::Code& wire, const StopFlag& stop, Partial::OfCode& found) const {
    QCLIFT_ASSIGN_OR_RETURN(const Code code, FromWire(wire));
    QCLIFT_ASSIGN_OR_RETURN(const std::vector<SetOrbit> known, FromWire(request_.known(), code));
    const double seconds = request_.seconds();
    const StopTimer for_sets(2 * seconds, stop);
    std::vector<SetOrbit> leafless = LeaflessSets(code, {}, request_.steps(), for_sets.flag());
    found.set_ran_out_of_time(for_sets.flag().raised());
    if (stop.raised()) return absl::OkStatus();
    *found.mutable_leafless() = ToWire(leafless);
    leafless.insert(leafless.end(), known.begin(), known.end());
    std::vector<SetOrbit> pushed =
        WithLeaves(code, {}, std::move(leafless), StopTimer(seconds, stop).flag());
    if (request_.has_word_seed()) {
      const StopTimer for_word(seconds / 2, stop);
      Crew alone(1, nullptr, for_word.flag());
      const std::vector<int> word =
          FindLightCodeword(TannerGraph(code), 0, request_.word_seed(), alone)
              .value_or(std::vector<int>());
      found.mutable_light_word()->Add(word.begin(), word.end());
      if (!word.empty()) pushed.push_back({{static_cast<int>(word.size()), 0}, word, code.lift});
    }
    *found.mutable_pushed() = ToWire(pushed);
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    total.MergeFrom(partial);
    return absl::OkStatus();
  }

  const Request request_;
};

}  // namespace

absl::StatusOr<std::vector<HarmfulSets>> FindHarmfulSets(const std::vector<Code>& codes,
                                                         const SetSearch& search,
                                                         Director& director, const StopFlag& stop) {
  v1::SetSearchTask task;
  for (const Code& code : codes) *task.add_codes() = ToWire(code);
  task.set_steps(search.steps);
  task.set_seconds(search.seconds);
  *task.mutable_known() = ToWire(search.known);
  if (search.word_seed) task.set_word_seed(*search.word_seed);
  QCLIFT_ASSIGN_OR_RETURN(const auto result, director.Run<SetSearchTask>(task, {.stop = &stop}));
  std::vector<HarmfulSets> sets(codes.size());
  for (int i = 0; i < std::min<int64_t>(std::ssize(codes), result.total.codes_size()); ++i) {
    const v1::FoundSets::OfCode& found = result.total.codes(i);
    QCLIFT_ASSIGN_OR_RETURN(sets[i].leafless, FromWire(found.leafless(), codes[i]));
    QCLIFT_ASSIGN_OR_RETURN(sets[i].pushed, FromWire(found.pushed(), codes[i]));
    sets[i].light_word.assign(found.light_word().begin(), found.light_word().end());
    sets[i].is_whole = !found.ran_out_of_time();
  }
  return sets;
}

Kinds SetSearchKinds() { return {TaskKind<SetSearchTask>()}; }

}  // namespace qclift
