#include "client/cli/family_options.h"

#include "common/code/coupling.h"
#include "common/problem/family.h"
#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {

std::vector<Option> FamilyOptions() {
  return {
      {"--prelift", "K", "First lift the base by K, in any way; N is that of the second step"},
      {"--coupled", "", "A time-invariant coupled code, whose memory takes the place of N"},
      {"--doubly-orthogonal", "J", "In place of a base: J doubly orthogonal taps"},
      Option{"--simplified", "", "With --doubly-orthogonal: double differences may repeat"}.With(
          {"--doubly-orthogonal"})};
}

absl::Status ReadFamily(const Arguments& arguments, Problem& problem) {
  if (arguments.Has("--prelift")) {
    QCLIFT_ASSIGN_OR_RETURN(problem.prelift, arguments.SmallInteger("--prelift", 1, kMaxPrelift));
  }
  if (arguments.Has("--coupled")) problem.coupling = Coupling::kTimeInvariant;
  if (!arguments.Has("--doubly-orthogonal")) return absl::OkStatus();
  if (arguments.Has("--base")) return BadInput("give --base or --doubly-orthogonal, not both");
  QCLIFT_ASSIGN_OR_RETURN(const int count,
                          arguments.SmallInteger("--doubly-orthogonal", 2, kMaxBlockEdges));
  const Problem taps = TapsProblem(count, arguments.Has("--simplified"));
  problem.base = taps.base;
  problem.coupling = taps.coupling;
  return absl::OkStatus();
}

Option MemoryOption() { return {"--memory", "M|LO..HI", "As --lift, for coupled codes and taps"}; }

absl::StatusOr<std::optional<LiftRange>> ReadSizes(const Arguments& arguments,
                                                   const Problem& problem) {
  const std::string option = "--" + FamilyOf(problem).SizeName();
  if (option != "--lift" && arguments.Has("--lift")) {
    return BadInput("a coupled code has no lifting degree; give --memory");
  }
  if (option != "--memory" && arguments.Has("--memory")) {
    return BadInput("--memory goes with --coupled or --doubly-orthogonal");
  }
  if (!arguments.Has(option)) return std::nullopt;
  const absl::StatusOr<LiftRange> range = ParseLiftRange(arguments.Text(option));
  if (option == "--lift") QCLIFT_RETURN_IF_ERROR(range.status());
  const int most = FamilyOf(problem).MostSize(problem);
  // The limit of N varies with the base, so one range of lifts may serve a sweep by ending past it.
  if (range.ok() && (option == "--lift" ? range->least : range->most) <= most) return *range;
  return PastLimit("{} {} is not a number or a range within this problem's limit of 1..{}", option,
                   Quoted(arguments.Text(option)), most);
}

std::vector<Option> Closure::Options() {
  return {Option{"--terminated", "L", "Write a coupled code with the variables of L times"}.NotWith(
              {"--tail-biting"}),
          {"--tail-biting", "L", "Write a coupled code as a ring of L times"}};
}

absl::StatusOr<std::optional<Closure>> Closure::Read(const Arguments& arguments) {
  Closure closure{.is_tail_biting = arguments.Has("--tail-biting")};
  if (!closure.is_tail_biting && !arguments.Has("--terminated")) return std::nullopt;
  QCLIFT_ASSIGN_OR_RETURN(
      closure.times,
      arguments.SmallInteger(closure.is_tail_biting ? "--tail-biting" : "--terminated", 1,
                             kMaxCodeLength));
  return closure;
}

absl::StatusOr<Code> Closure::Of(const Code& coupled) const {
  return is_tail_biting ? TailBiting(coupled, times) : Terminated(coupled, times);
}

}  // namespace qclift
