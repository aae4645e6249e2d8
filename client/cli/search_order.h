// What the options of `search` ask for, and the steps that the command line and Python share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/api/largest_range.h"
#include "client/api/session.h"
#include "client/cli/code_files.h"
#include "client/cli/family_options.h"

namespace qclift {

struct SearchOrder {
  std::vector<v1::JobSpec> specs;  // One for each base of a sweep.
  // The outcome already, if the time ran out or a stop came while the problems were prepared.
  std::optional<v1::JobUpdate> unprepared;
  std::optional<int> largest_b;  // Of --largest-a.
  std::optional<CodeOutput> output;
  std::optional<Closure> closure;
};

struct SearchOutcome {
  Updates updates;
  std::optional<LargestRange> largest;
};

// It may take seconds, which count against --time.
absl::StatusOr<SearchOrder> ReadSearch(const Arguments& arguments, const StopFlag& stop);

absl::StatusOr<SearchOutcome> Search(Session& session, const SearchOrder& order);

// Of a search on one base.
absl::StatusOr<std::string> SearchJson(const SearchOutcome& outcome, const Arguments& arguments,
                                       const StopFlag& stop);

// Writes the matrix if the order asks for that, and says whether all was found.
absl::StatusOr<Answer> WriteFound(const SearchOrder& order, const SearchOutcome& outcome);

}  // namespace qclift
