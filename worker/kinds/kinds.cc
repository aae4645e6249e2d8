#include "worker/kinds/kinds.h"

namespace qclift {

// One line for each file that defines kinds of work. It names that file's function, which returns
// them.
#define QCLIFT_FILES_OF_WORK(FILE) \
  FILE(AnalysisJobKinds)           \
  FILE(AuditKinds)                 \
  FILE(CensusKinds)                \
  FILE(CertificateKinds)           \
  FILE(CountingKinds)              \
  FILE(CycleKinds)                 \
  FILE(DistanceKinds)              \
  FILE(FigureKinds)                \
  FILE(FloorJobKinds)              \
  FILE(FloorRoundKinds)            \
  FILE(ImprovementKinds)           \
  FILE(ReplayKinds)                \
  FILE(ReshiftingKinds)            \
  FILE(SetSearchKinds)

#define QCLIFT_DECLARE(function) Kinds function();
#define QCLIFT_CALL(function) function(),
QCLIFT_FILES_OF_WORK(QCLIFT_DECLARE)

const Kinds& AllKinds() {
  static const Kinds all = [] {
    Kinds kinds;
    for (const Kinds& more : {QCLIFT_FILES_OF_WORK(QCLIFT_CALL)}) {
      kinds.insert(kinds.end(), more.begin(), more.end());
    }
    return kinds;
  }();
  return all;
}

}  // namespace qclift
