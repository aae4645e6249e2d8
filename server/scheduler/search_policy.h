// The policy of a search: it shares the time between the prover and the finders' portfolio.
#pragma once

#include <optional>
#include <string>

#include "server/scheduler/job_policy.h"
#include "server/scheduler/portfolio.h"

namespace qclift {

// Refuses a job whose options are wrong, or do not fit its problem, which is valid.
absl::Status ValidateOptions(const v1::JobSpec& spec, const Problem& problem);

// Whether the job runs the exhaustive search.
bool Proves(const v1::JobSpec& spec);

// About how long the unit will take.
double PlannedSeconds(const v1::Unit& unit);

class SearchPolicy final : public JobPolicy {
 public:
  // The state outlives the policy.
  SearchPolicy(const v1::Job& job, ProblemState& state);

  std::optional<v1::Unit> Next(const RequestingWorker& worker, Changes& changes) override;
  absl::Status Note(const v1::Unit& unit, const v1::Report& report, Changes& changes) override;
  void NoteFailure(const v1::Unit& unit) override;
  bool Wants(const v1::Unit& unit) const override;
  std::optional<std::string> Ending() const override;
  v1::Progress Progress(int running_units) const override;
  void AddAnswer(v1::JobRecord& record) const override;

 private:
  // The N at which the prover has work, or why it has none. "" means that none is needed.
  absl::StatusOr<int> ProverLift() const;
  bool FindersHaveWork() const;
  // Of the time, while both have work.
  double FindersShare(int prover_lift) const;
  void Charge(const v1::Unit& unit, double seconds);

  v1::JobSpec spec_;
  LiftRange range_;
  ProblemState& state_;
  Portfolio portfolio_;
  int finder_failures_ = 0;  // In a row.
  double finders_share_ = 0.5;
  double finders_lead_ = 0;  // How many seconds the finders are ahead of their share.
  double fruitless_ = 0;     // The finders' seconds since their last matrix.
};

}  // namespace qclift
