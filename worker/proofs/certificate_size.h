// Says beforehand how large a certificate will be.
#pragma once

#include "common/support/stop.h"
#include "worker/proofs/claim.h"

namespace qclift {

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

}  // namespace qclift
