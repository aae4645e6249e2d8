// Writes the certificate of a claim, whole or in parts, and says beforehand how large it will be.
#pragma once

#include <atomic>
#include <cstdint>
#include <iosfwd>

#include "common/support/crew.h"
#include "worker/proofs/claim.h"

namespace qclift {

inline constexpr int kMaxCertificateParts = 1000;

// Which file of a certificate. The outline has the claim and the top of each tree, and deals out
// the branches on three columns to the parts in turn.
struct CertificateFile {
  int parts = 0;  // 0: one file holds it all.
  int part = 0;   // From 1, or 0 for the outline.
  bool plain = false;
};

struct CertificateSize {
  double text_bytes = 0;
  double file_bytes = 0;
  double core_seconds = 0;
};

// From random descents (Knuth, "Estimating the efficiency of backtrack programs", 1975), in a small
// part of the time that writing would take. Certificates cover the claim.
absl::StatusOr<CertificateSize> EstimateCertificate(const MinimumClaim& claim,
                                                    const CertificateFile& file,
                                                    const StopFlag& stop);

// The bytes do not depend on the threads. `text_bytes` counts them as they come, before any
// compression. Fails as cancelled if the crew is stopped, and if it meets a smaller solution.
absl::Status WriteCertificate(const MinimumClaim& claim, const CertificateFile& file, Crew& crew,
                              std::ostream& out, std::atomic<int64_t>& text_bytes);

}  // namespace qclift
