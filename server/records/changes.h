#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "common/problem/identity.h"
#include "qclift/v1/store.pb.h"
#include "server/records/ledger.h"

namespace qclift {

// A problem, by its key, at one N.
struct Cell {
  std::string problem;
  int lift = 0;

  auto operator<=>(const Cell&) const = default;
};

// A problem that has a checked matrix at that N.
struct Solved {
  Identity identity;
  int lift = 0;
};

struct LiftChange {
  Cell cell;
  v1::LiftRecord record;
};

struct EntryChange {
  Cell cell;
  Path from;
  std::optional<Ledger::Entry> entry;  // Nothing to delete it.
};

struct LedgerDrop {
  Cell cell;
};

// The representative of a class of solutions.
struct ClassFound {
  Cell cell;
  ExponentMatrix matrix;
};

struct ErrorsCounted {
  std::string key;
  v1::ErrorCount count;
};

// The first job that gave the problem this label.
struct LabelGiven {
  std::string problem;
  uint64_t job = 0;
  v1::Label label;
};

// A worker has walked a part of that cell's tree.
struct CloserMet {
  Cell cell;
  WorkerTag tag = 0;
  std::string machine;
};

// These three are of a job that is no search.
struct WorkSubmitted {
  uint64_t job = 0;
  v1::JobSpec spec;
};

struct TaskSaved {
  uint64_t job = 0;
  std::string key;
  v1::TaskRecord record;
};

struct OutputMade {
  uint64_t job = 0;
  int64_t piece = 0;
  std::string bytes;
};

// All that it closed is to be opened again.
struct FaultyWorker {
  WorkerTag tag = 0;
  std::string name;
  std::string reason;
};

// Only a job that is running needs its code or its work, which can take megabytes.
inline v1::Job WithoutCode(v1::Job job) {
  if (job.spec().has_work()) {
    std::string().swap(*job.mutable_spec()->mutable_work()->mutable_value());
  }
  if (job.spec().has_simulation()) {
    v1::Code& code =
        *job.mutable_spec()->mutable_simulation()->mutable_experiment()->mutable_code();
    google::protobuf::RepeatedField<int32_t>().Swap(code.mutable_circulants());
    google::protobuf::RepeatedField<int32_t>().Swap(code.mutable_information());
    google::protobuf::RepeatedField<bool>().Swap(code.mutable_punctured());
  }
  return job;
}

inline v1::Job AsListed(v1::Job job) {
  if (job.spec().has_improvement()) {
    v1::ImprovementRecord& record = *job.mutable_spec()->mutable_improvement();
    record.clear_table();
    record.clear_notes();
    record.clear_plot();
    record.clear_code();
  }
  if (job.spec().has_reshifting()) {
    job.mutable_spec()->mutable_reshifting()->clear_runs();
    job.mutable_progress()->clear_reshifted();
  }
  return WithoutCode(std::move(job));
}

// What the scheduler wants stored. The changes of one list go in together and in order, or not at
// all.
using Change = std::variant<Identity, LiftChange, EntryChange, LedgerDrop, ClassFound, LabelGiven,
                            ErrorsCounted, FaultyWorker, CloserMet, WorkSubmitted, TaskSaved,
                            OutputMade, v1::JobRecord>;
using Changes = std::vector<Change>;

}  // namespace qclift
