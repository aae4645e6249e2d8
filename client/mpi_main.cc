// qclift-mpi. Rank 0 runs the command as qclift would, and the other ranks work for it.

#include "client/cli/interrupt.h"
#include "client/commands/commands.h"
#include "client/output/terminal.h"
#include "worker/runtime/local_workers.h"
#include "worker/runtime/mpi_ranks.h"

int main(int argc, char** argv) {
  using namespace qclift;  // NOLINT(google-build-using-namespace)
  constexpr int kExitNetwork = 3;
  const auto joined = MpiRanks::Join();
  if (!joined.ok()) {
    Remark(MessageOf(joined.status()));
    return kExitNetwork;
  }
  MpiRanks& ranks = **joined;
  if (!ranks.is_first()) {
    ranks.Follow(CatchInterrupts());
    return 0;
  }
  const MpiWorkers mpi{ranks.cores(), [&](Link& link, int threads) { ranks.Employ(link, threads); },
                       [&] { ranks.Dismiss(); }};
  return RunCommandLine(
      "qclift-mpi",
      {SearchCommand(&mpi), AuditCommand(&mpi), CertifyCommand(&mpi), AnalyzeCommand(&mpi),
       SimulateCommand(&mpi), ImproveCommand(&mpi), WorkerCommand(&mpi)},
      argc, argv);
}
