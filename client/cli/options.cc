#include "client/cli/options.h"

#include <climits>
#include <cstdlib>
#include <utility>

#include "client/cli/network.h"
#include "common/support/text.h"

namespace qclift {

std::string Environment(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets it.
  return value == nullptr ? "" : value;
}

Option StoreOption() { return {"--store", "DIR", "The store; by default $XDG_DATA_HOME/qclift"}; }

std::vector<Option> PlaceOptions() {
  std::vector<Option> options = ServerOptions();
  options.insert(options.begin(), {JsonOption(), StoreOption()});
  return options;
}

Option JsonOption() { return {"--json", "", "Print one JSON document"}; }

Option SeedOption() { return {"--seed", "S", "Seed of the random numbers", "1"}; }

Option SvgOption() { return {"--svg", "DIR", "Draw each structure, as DIR/ID.svg"}; }

Option JobOption() {
  return {"JOB", "", "Its number, as `jobs` lists it", "", Option::Count::kRequired};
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
