// What the store's other problems imply for one. Not thread-safe.
//
// Problems are taken in series (see SeriesOf), so that the implication between two series is worked
// out once, and only the best record of a series at each N is looked at. A list of problems then
// costs little more than reading them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/store/store.h"

namespace qclift {

class RelatedProblems {
 public:
  // It reads only what a question needs, unless there will be `many`.
  RelatedProblems(const Store& store, bool many) : store_(store), many_(many) {}

  // With `up_to_best`, it learns only about the N that are open below the best matrix.
  absl::Status AddImplied(Verdicts& verdicts, bool up_to_best);
  // Whether a ledger of this problem, or of a weaker one, says that it is impossible at that N.
  absl::StatusOr<bool> IsRefuted(const Identity& identity, int lift);

 private:
  struct Evidence {
    const Identity* by = nullptr;
    v1::LiftRecord record;
  };
  struct Series {
    std::vector<Identity> members;  // The weakest first.
    bool loaded = false;
    std::map<int, Evidence> solved;   // For each N, by the strongest member.
    std::map<int, Evidence> refuted;  // By the weakest.
  };
  struct Relatives {
    std::vector<const Series*> stronger;
    std::vector<const Series*> weaker;
  };

  absl::Status ReadProblems();
  absl::Status Load(Series& series) const;
  absl::StatusOr<const Relatives*> RelativesOf(const Identity& identity);

  const Store& store_;
  const bool many_;
  std::optional<std::map<std::string, Series>> series_;
  std::map<std::string, Relatives> relatives_;  // By series.
};

}  // namespace qclift
