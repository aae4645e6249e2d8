#include "server/store/related_problems.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "common/problem/family.h"
#include "common/support/limits.h"

namespace qclift {

absl::Status RelatedProblems::ReadProblems() {
  QCLIFT_ASSIGN_OR_RETURN(std::vector<Identity> problems, store_.Problems());
  std::ranges::stable_sort(problems, {}, PlaceInSeries);
  series_.emplace();
  for (Identity& identity : problems) {
    (*series_)[SeriesOf(identity)].members.push_back(std::move(identity));
  }
  if (!many_) return absl::OkStatus();
  for (auto& [name, series] : *series_) QCLIFT_RETURN_IF_ERROR(Load(series));
  std::erase_if(*series_, [](const auto& one) {
    return one.second.solved.empty() && one.second.refuted.empty();
  });
  return absl::OkStatus();
}

absl::Status RelatedProblems::Load(Series& series) const {
  if (std::exchange(series.loaded, true)) return absl::OkStatus();
  for (const Identity& member : series.members) {
    QCLIFT_ASSIGN_OR_RETURN(const LiftRecords records, store_.Lifts(member.Key()));
    for (const auto& [lift, record] : records) {
      if (record.has_matrix()) series.solved[lift] = {&member, record};
      if (ClosesAsImpossible(record)) {
        series.refuted.try_emplace(lift, Evidence{&member, record});
      }
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<const RelatedProblems::Relatives*> RelatedProblems::RelativesOf(
    const Identity& identity) {
  if (!series_) QCLIFT_RETURN_IF_ERROR(ReadProblems());
  const auto [at, fresh] = relatives_.try_emplace(SeriesOf(identity));
  if (!fresh) return &at->second;
  for (auto& [name, series] : *series_) {
    const bool stronger = SeriesImplies(series.members[0], identity);
    const bool weaker = SeriesImplies(identity, series.members[0]);
    if (stronger || weaker) QCLIFT_RETURN_IF_ERROR(Load(series));
    if (stronger) at->second.stronger.push_back(&series);
    if (weaker) at->second.weaker.push_back(&series);
  }
  return &at->second;
}

absl::Status RelatedProblems::AddImplied(Verdicts& verdicts, bool up_to_best) {
  LiftRange range{1, kMaxLift};
  if (up_to_best) {
    range = {verdicts.FirstUnrefuted(1), verdicts.BestIn(range).value_or(kMaxLift + 1) - 1};
  }
  if (range.least > range.most) return absl::OkStatus();
  QCLIFT_ASSIGN_OR_RETURN(const Relatives* relatives, RelativesOf(verdicts.identity()));
  const int place = PlaceInSeries(verdicts.identity());
  const auto in_range = [&](const std::map<int, Evidence>& evidence) {
    return std::ranges::subrange(evidence.lower_bound(range.least),
                                 evidence.upper_bound(range.most));
  };
  for (const Series* series : relatives->stronger) {
    for (const auto& [lift, evidence] : in_range(series->solved)) {
      if (PlaceInSeries(*evidence.by) < place) continue;
      verdicts.LearnSolved(evidence.by->problem, lift, evidence.record);
    }
  }
  for (const Series* series : relatives->weaker) {
    for (const auto& [lift, evidence] : in_range(series->refuted)) {
      if (PlaceInSeries(*evidence.by) > place) continue;
      verdicts.LearnRefuted(evidence.by->problem, lift, evidence.record);
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> RelatedProblems::IsRefuted(const Identity& identity, int lift) {
  QCLIFT_ASSIGN_OR_RETURN(const Relatives* relatives, RelativesOf(identity));
  return std::ranges::any_of(relatives->weaker, [&](const Series* series) {
    const int last = FamilyOf(identity.problem).LastSizeServed(lift);
    return std::any_of(series->refuted.lower_bound(lift), series->refuted.upper_bound(last),
                       [&](const auto& found) {
                         return PlaceInSeries(*found.second.by) <= PlaceInSeries(identity);
                       });
  });
}

}  // namespace qclift
