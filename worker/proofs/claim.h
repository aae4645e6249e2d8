// What a certificate asserts, and the lines of it that need no search. docs/certificates.md has the
// format.
#pragma once

#include <optional>
#include <string>

#include "common/code/exponent_matrix.h"
#include "common/problem/problem.h"
#include "common/support/status.h"

namespace qclift {

// The matrix solves the problem, and none with a smaller lift does.
struct MinimumClaim {
  Problem problem;
  ExponentMatrix matrix;
};

inline constexpr int kMaxCertificateParts = 1000;
inline constexpr int kDealtDepth = 2;  // Workers and parts share out the nodes with three columns.

// Which file of a certificate. The outline has the claim and the top of each tree, and deals out
// the branches on three columns to the parts in turn.
struct CertificateFile {
  int parts = 0;  // 0: one file holds it all.
  int part = 0;   // From 1, or 0 for the outline.
  bool plain = false;
};

// Refuses a problem that the format cannot state.
absl::Status CertificatesCover(const Problem& problem);
// Also refuses a claim that needs a search past the size limit.
absl::Status CertificatesCover(const MinimumClaim& claim);

// The format's number of a theorem that refutes this N, if there is one.
std::optional<int> TheoremAgainst(const Problem& problem, int lift);

// Up to and with the line `parts`.
std::string HeadOfCertificate(const MinimumClaim& claim, int parts);
std::string HeadOfPart(int part, int parts);

}  // namespace qclift
