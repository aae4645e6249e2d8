#include "common/problem/stretch.h"

#include "common/problem/family.h"

namespace qclift {

absl::Status ProverCovers(const Problem& problem, int lift) {
  const int most = FamilyOf(problem).MostProvedSize(problem);
  if (lift <= most) return absl::OkStatus();
  if (most == 0) {
    return PastLimit("this base is past the prover's size limit, so it refutes nothing");
  }
  return PastLimit("on this base the prover's size limit is {}, so it leaves each larger one open",
                   FamilyOf(problem).DescribeSizes(most, most));
}

int MostLiftWithSets(const Base& base) { return FamilyOf({base}).MostSizeWithSets(base); }

}  // namespace qclift
