#include "client/cli/options.h"

#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <utility>

#include "client/cli/constraint_options.h"
#include "client/cli/family_options.h"
#include "client/cli/network.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// gRPC aborts if it cannot start a thread, so this must be known beforehand. Each of our threads
// has one of gRPC's to answer it.
int RoomForThreads() {
  constexpr rlim_t kOtherThreads = 24;
  rlim_t room = 2 * kMaxThreads + kOtherThreads;
  if (rlimit processes{}; getrlimit(RLIMIT_NPROC, &processes) == 0 && geteuid() != 0) {
    room = std::min(room, processes.rlim_cur);
  }
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) {
    // Each of glibc's arenas takes 64 MB of address space.
    mallopt(M_ARENA_MAX, 2);  // NOLINT(concurrency-mt-unsafe): no other thread runs yet.
    rlimit stack{};
    getrlimit(RLIMIT_STACK, &stack);
    const rlim_t stack_bytes = stack.rlim_cur == RLIM_INFINITY ? 2 << 20 : stack.rlim_cur;
    room = std::min(room, space.rlim_cur / 2 / stack_bytes);
  }
  return static_cast<int>((std::max(room, kOtherThreads + 2) - kOtherThreads) / 2);
}

absl::StatusOr<Problem> ProblemOn(const Base& base, const Arguments& arguments) {
  Problem problem{base};
  // Validate has more to say about a girth that is out of range.
  const absl::StatusOr<int> girth = arguments.SmallInteger("--girth", 0, INT_MAX);
  QCLIFT_ASSIGN_OR_RETURN(problem.girth,
                          girth.ok() ? girth : ReadGirth(arguments, kMinGirth, kMaxGirth));
  QCLIFT_ASSIGN_OR_RETURN(problem.target, ReadTarget(arguments));
  QCLIFT_RETURN_IF_ERROR(ReadFamily(arguments, problem));
  QCLIFT_RETURN_IF_ERROR(Validate(problem.base));
  QCLIFT_RETURN_IF_ERROR(ReadFurtherConstraints(arguments, problem));
  return problem;
}

}  // namespace

std::string Environment(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets it.
  return value == nullptr ? "" : value;
}

std::vector<Option> RequirementOptions(const std::string& default_girth) {
  constexpr auto kAny = Option::Count::kAny;
  return {
      {"--girth", "G", "Least girth", default_girth},
      {"--avoid", "A,B", "No LETS with a <= A and b <= B; repeat for a union", "", kAny},
      {"--avoid-class", "A,B", "No LETS of this one class", "", kAny},
      {"--avoid-structure", "ID", "No LETS of this structure, as `structures` names it", "", kAny},
  };
}

std::vector<Option> ProblemOptions() {
  std::vector<Option> options = BaseOptions(Option::Count::kOptional);
  for (const Option& option : BaseReadingOptions()) options.push_back(option);
  for (const Option& option : FamilyOptions()) options.push_back(option);
  for (const Option& option : RequirementOptions()) options.push_back(option);
  for (const Option& option : FurtherConstraintOptions()) options.push_back(option);
  return options;
}

Option StoreOption() { return {"--store", "DIR", "The store; by default $XDG_DATA_HOME/qclift"}; }

std::vector<Option> PlaceOptions() {
  std::vector<Option> options = ServerOptions();
  options.insert(options.begin(), {JsonOption(), StoreOption()});
  return options;
}

Option JsonOption() { return {"--json", "", "Print one JSON document"}; }

Option ThreadsOption() { return {"--threads", "T", "Threads; by default one for each core"}; }

Option SeedOption() { return {"--seed", "S", "Seed of the random numbers", "1"}; }

Option SvgOption() { return {"--svg", "DIR", "Draw each structure, as DIR/ID.svg"}; }

Option JobOption() {
  return {"JOB", "", "Its number, as `jobs` lists it", "", Option::Count::kRequired};
}

absl::StatusOr<int> ReadGirth(const Arguments& arguments, int least, int most) {
  if (const auto girth = arguments.SmallInteger("--girth", 0, INT_MAX); girth.ok()) {
    QCLIFT_RETURN_IF_ERROR(ValidateGirthIsEven(*girth));
  }
  return arguments.SmallInteger("--girth", least, most);
}

absl::StatusOr<Target> ReadTarget(const Arguments& arguments) {
  return ParseTarget(arguments.All("--avoid"), arguments.All("--avoid-class"),
                     arguments.All("--avoid-structure"));
}

absl::StatusOr<Problem> ReadProblem(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const BaseFile file, ReadBase(arguments));
  QCLIFT_ASSIGN_OR_RETURN(Problem problem, ProblemOn(file.base, arguments));
  QCLIFT_RETURN_IF_ERROR(Validate(problem));
  return problem;
}

absl::StatusOr<Sweep> ReadProblems(const Arguments& arguments) {
  const std::optional<std::pair<LiftRange, LiftRange>> sweep =
      ParseSizeRanges(arguments.Text("--base"));
  std::vector<Problem> problems;
  if (!sweep) {
    QCLIFT_ASSIGN_OR_RETURN(const ReadOptions options, BaseReadOptionsIn(arguments));
    QCLIFT_ASSIGN_OR_RETURN(BaseFile file, ReadBaseWith(arguments, options));
    QCLIFT_ASSIGN_OR_RETURN(problems.emplace_back(), ProblemOn(file.base, arguments));
    return Sweep{std::move(problems), std::move(file.punctured), std::move(file.name)};
  }
  for (int rows = sweep->first.least; rows <= sweep->first.most; ++rows) {
    for (int columns = sweep->second.least; columns <= sweep->second.most; ++columns) {
      QCLIFT_ASSIGN_OR_RETURN(problems.emplace_back(), ProblemOn({rows, columns}, arguments));
    }
  }
  return Sweep{std::move(problems)};
}

absl::StatusOr<int> ReadThreads(const Arguments& arguments) {
  if (arguments.Has("--threads")) {
    QCLIFT_ASSIGN_OR_RETURN(const int threads, arguments.SmallInteger("--threads", 1, kMaxThreads));
    QCLIFT_RETURN_IF_ERROR(CheckRoomForThreads(threads));
    return threads;
  }
  // Batch systems confine a job to some of a machine's cores.
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof cores, &cores);
  return std::clamp(CPU_COUNT(&cores), 1, RoomForThreads());
}

absl::Status CheckRoomForThreads(int threads) {
  if (threads <= RoomForThreads()) return absl::OkStatus();
  return PastLimit(
      "this process's limits on memory and threads (ulimit -v, -u) leave room for --threads {}, "
      "not "
      "{}",
      RoomForThreads(), threads);
}

absl::StatusOr<std::pair<int, int>> ReadPart(const Arguments& arguments) {
  const std::string text = arguments.Text("--part");
  const std::vector<std::string_view> numbers = Split(text, "/");
  const int64_t part = ParseInteger(numbers.front()).value_or(0);
  const int64_t parts = ParseInteger(numbers.back()).value_or(0);
  if (numbers.size() != 2 || part < 1 || part > parts || parts > INT_MAX) {
    return BadInput("--part is I/K with 1 <= I <= K, not {}", Quoted(text));
  }
  return std::pair(static_cast<int>(part), static_cast<int>(parts));
}

absl::StatusOr<uint64_t> ReadJob(const Arguments& arguments) {
  return arguments.Integer("JOB", 1, INT_MAX);
}

absl::StatusOr<uint64_t> ReadSeed(const Arguments& arguments) {
  return arguments.Integer("--seed", 0, INT64_MAX);
}

absl::StatusOr<std::string> ReadStoreOnly(const Arguments& arguments) {
  if (!ReadServer(arguments)) return ReadStore(arguments);
  return BadInput(
      "QCLIFT_SERVER names a coordinator, and this works on a store's files: run it on the "
      "coordinator's machine, with --store. `qclift export` works from here");
}

absl::StatusOr<std::string> ReadStore(const Arguments& arguments) {
  if (arguments.Has("--store")) {
    if (arguments.Text("--store").empty()) return BadInput("--store is empty");
    return arguments.Text("--store");
  }
  if (!Environment("XDG_DATA_HOME").empty()) return Environment("XDG_DATA_HOME") + "/qclift";
  if (!Environment("HOME").empty()) return Environment("HOME") + "/.local/share/qclift";
  return BadInput("neither XDG_DATA_HOME nor HOME is set; say where the store is with --store");
}

}  // namespace qclift
