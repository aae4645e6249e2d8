// The subcommands, one to a file.
#pragma once

#include "client/cli/command.h"

namespace qclift {

class Session;
struct MpiWorkers;
namespace v1 {
class JobUpdate;
}

Command AnalyzeCommand(const MpiWorkers* mpi = nullptr);
Command AuditCommand(const MpiWorkers* mpi = nullptr);
Command BackupCommand();
Command BuildCommand();
Command CancelCommand();
Command CertifyCommand(const MpiWorkers* mpi = nullptr);
Command ConvertCommand();
Command EncodeCommand();
Command EstimateCommand();
Command ExportCommand();
Command ImportCommand();
Command ImproveCommand(const MpiWorkers* mpi = nullptr);
Command JobsCommand();
Command PruneCommand();
Command QueryCommand();
Command RepairCommand();
Command SearchCommand(const MpiWorkers* mpi = nullptr);
Command ServeCommand();
Command SimulateCommand(const MpiWorkers* mpi = nullptr);
Command StructuresCommand();
Command VerifyCommand();
Command WatchCommand();
Command WorkerCommand(const MpiWorkers* mpi = nullptr);

// For `watch`: each reports on a job that has its answer, as the command that submitted it would.
using Presenter = absl::StatusOr<Answer>(const v1::JobUpdate&, Session&, const Arguments&);
Presenter PresentAnalysis, PresentAudit, PresentCertificate, PresentFloor, PresentImprovement;

}  // namespace qclift
