// Between the mathematics' types and the messages of qclift.v1.
#pragma once

#include "common/problem/identity.h"
#include "common/problem/objective.h"
#include "common/problem/problem.h"
#include "common/problem/stretch.h"
#include "qclift/v1/search.pb.h"
#include "qclift/v1/work.pb.h"

namespace qclift {

v1::Base ToWire(const Base& base);
v1::Target ToWire(const Target& target);
v1::Problem ToWire(const Problem& problem);
// Classes first, then cycles.
v1::Objective ToWire(const Objective& objective);
v1::Matrix ToWire(const ExponentMatrix& matrix);
v1::Path ToWire(const Path& path);
v1::Tally ToWire(const Tally& tally);

// These check only what they need to make a value. Validate and CheckShape do the rest.
Base FromWire(const v1::Base& base);
absl::StatusOr<Target> FromWire(const v1::Target& target);
absl::StatusOr<Problem> FromWire(const v1::Problem& problem);
Objective FromWire(const v1::Objective& objective);
ExponentMatrix FromWire(const v1::Matrix& matrix);
Path FromWire(const v1::Path& path);
Tally FromWire(const v1::Tally& tally);
// A request for just this problem, and the way back. What a request leaves out is empty.
v1::QueryRequest QueryFor(const Problem& problem);
// Only for those beside its girth and target.
void AskForConstraints(const Problem& problem, v1::QueryRequest& request);
absl::StatusOr<Problem> ProblemIn(const v1::QueryRequest& request);

// The result's matrix, with its label. A coupled code comes tail-biting, at a length that keeps all
// that was asked.
Code CodeOf(const v1::Result& result);
// Columns less rows, over the columns that are sent.
double DesignRateOf(const v1::Base& base, const v1::Label& label);
// For each column of its matrix, or empty. The label counts those of the base.
std::vector<bool> PuncturedIn(const v1::Problem& problem, const v1::Label& label);

// Fails if the problem is not valid.
absl::StatusOr<Identity> IdentityOf(const v1::Problem& problem);

}  // namespace qclift
