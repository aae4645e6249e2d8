#include <absl/time/clock.h>

#include <optional>
#include <string>
#include <utility>

#include "client/cli/host_options.h"
#include "client/cli/interrupt.h"
#include "client/cli/network.h"
#include "client/cli/options.h"
#include "client/commands/commands.h"
#include "common/support/log.h"
#include "worker/runtime/grpc_link.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> RunWorker(const Arguments& arguments, const MpiWorkers* mpi) {
  const std::optional<std::string> server = ReadServer(arguments);
  if (!server) return BadInput("a worker needs --server, or QCLIFT_SERVER");
  QCLIFT_ASSIGN_OR_RETURN(const LocalWorkers::Size size, ReadWorkers(arguments, mpi));
  QCLIFT_ASSIGN_OR_RETURN(Connection connection, ConnectTo(*server, arguments));
  SetLogLevel(LogLevel::kInfo);
  const StopFlag& interrupted = CatchInterrupts();
  const LocalWorkers workers(MakeGrpcLink(std::move(connection)), size);
  while (!interrupted.raised()) {
    QCLIFT_RETURN_IF_ERROR(workers.refusal());
    absl::SleepFor(absl::Milliseconds(50));
  }
  return Answer::kYes;
}

}  // namespace

Command WorkerCommand(const MpiWorkers* mpi) {
  return {"worker",
          "Work for a coordinator until stopped",
          {ServerOptions(), {ThreadsOption()}},
          [mpi](const Arguments& arguments) { return RunWorker(arguments, mpi); }};
}

}  // namespace qclift
