#include <algorithm>
#include <climits>
#include <utility>

#include "client/cli/code_files.h"
#include "client/cli/constraint_options.h"
#include "client/cli/family_options.h"
#include "client/cli/options.h"
#include "client/commands/commands.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/checker/lets_walk.h"
#include "common/code/coupling.h"
#include "common/formats/protograph_file.h"
#include "common/problem/checker.h"
#include "common/problem/constraint.h"
#include "common/problem/family.h"
#include "common/support/text.h"

namespace qclift {
namespace {

Json JsonOf(const Violation& violation) {
  if (violation.cycle) {
    return {{"kind", "cycle"},
            {"length", violation.cycle->length()},
            {"variables", violation.cycle->variables},
            {"checks", violation.cycle->checks}};
  }
  if (violation.word) {
    return {
        {"kind", "codeword"}, {"weight", violation.word->size()}, {"variables", *violation.word}};
  }
  if (!violation.set) return nullptr;
  const auto [a, b] = violation.set->structure.Class();
  return {{"kind", violation.set->is_absorbing ? "absorbing" : "lets"},
          {"a", a},
          {"b", b},
          {"structure", !violation.set->is_absorbing && CanBeNamed(violation.set->structure)
                            ? Json(IdOf(violation.set->structure))
                            : Json()},
          {"variables", violation.set->variables},
          {"odd_checks", violation.set->odd_checks}};
}

std::string WhatHolds(const Problem& problem, std::optional<int> girth) {
  std::string text = girth ? fmt::format("girth {}", *girth) : "no cycles";
  if (!problem.target.empty()) text += ", and no LETS in " + problem.target.Describe();
  Problem further = problem;
  further.target = {};
  const std::string rest = DescribeBesideGirth(further);
  return rest.empty() ? text : fmt::format("{}; also {}", text, rest);
}

// The base that the code must fit; or else as much of one as says which columns are fixed.
absl::StatusOr<Base> ReadBaseOf(const Code& code, const Arguments& arguments) {
  if (arguments.Has("--base")) {
    ReadOptions options{.puncture = "none"};
    if (!arguments.Has("--coupled")) options.lift = code.lift;
    QCLIFT_ASSIGN_OR_RETURN(const BaseFile file, ReadBaseWith(arguments, options));
    if (arguments.Has("--prelift") || file.base.columns == code.block_columns) return file.base;
    return BadInput("the base has {} columns, and the code {}", file.base.columns,
                    code.block_columns);
  }
  if (arguments.Has("--prelift")) return BadInput("here --prelift goes with --base");
  if (!arguments.Has("--free")) {
    if (!arguments.Has("--excuse-fixed")) return Base();
    return BadInput("here --excuse-fixed goes with --free or --base, which say what is fixed");
  }
  Base base{1, code.block_columns, std::vector<int>(code.block_columns, 0)};
  QCLIFT_RETURN_IF_ERROR(FreeColumns(arguments, base));
  return base;
}

// Why the code is none of the family that the options name, or nothing.
absl::StatusOr<std::string> MisfitOf(const Problem& problem, const Code& code) {
  QCLIFT_RETURN_IF_ERROR(FamilyOf(problem).Validate(problem));
  if (LayersOf(code) > kMaxBlockEdges || !CheckBaseSize(code.block_rows, code.block_columns).ok()) {
    return "it is larger than any base";
  }
  ExponentMatrix matrix = LayeredExponentsOf(code);
  if (!FamilyOf(problem).HasBlockCodes()) matrix.lift = std::max(1, LongestDelay(code));
  matrix = InLayersOf(problem.base, std::move(matrix));
  absl::Status shape = FamilyOf(problem).CheckShape(problem, matrix);
  if (shape.ok() || absl::IsInvalidArgument(shape)) return MessageOf(shape);
  return shape;
}

absl::StatusOr<Answer> RunVerify(const Arguments& arguments) {
  Problem problem;
  QCLIFT_ASSIGN_OR_RETURN(problem.girth, ReadGirth(arguments, 4, INT_MAX - 1));
  QCLIFT_ASSIGN_OR_RETURN(problem.target, ReadTarget(arguments));
  const std::string path = arguments.Text("FILE");
  const bool is_coupled = arguments.Has("--coupled") || arguments.Has("--doubly-orthogonal");
  QCLIFT_ASSIGN_OR_RETURN(Code code, (is_coupled ? ReadCoupledCode : ReadCode)(path, arguments));
  QCLIFT_ASSIGN_OR_RETURN(problem.base, ReadBaseOf(code, arguments));
  QCLIFT_RETURN_IF_ERROR(ReadFurtherConstraints(arguments, problem));

  QCLIFT_RETURN_IF_ERROR(ReadFamily(arguments, problem));
  const bool has_base = arguments.Has("--base") || arguments.Has("--doubly-orthogonal");
  QCLIFT_ASSIGN_OR_RETURN(const std::string misfit,
                          has_base ? MisfitOf(problem, code) : std::string());
  const int size = is_coupled ? LongestDelay(code) : code.lift;
  if (is_coupled) {
    // Long enough also to show the girth, as far as 12.
    Problem reach = problem;
    if (std::max(problem.girth, problem.distance) > kMaxDistance) {
      return PastLimit("for a coupled code, girth and distance are limited to {}", kMaxDistance);
    }
    reach.girth = std::max(problem.girth, kMaxGirth + 2);
    QCLIFT_ASSIGN_OR_RETURN(code,
                            TailBiting(code, FamilyOf(problem).Modulus(reach, std::max(1, size))));
  }
  const TannerGraph graph(code);
  if (LooksForSets(problem)) QCLIFT_RETURN_IF_ERROR(LetsWalk::Covers(graph));
  const Violation violation = FindViolation(problem, graph);
  std::optional<int> actual = GirthOf(graph);
  // A longer cycle may go round the ring, and then says only that there is no shorter one.
  if (is_coupled && actual) actual = std::min(*actual, std::max(problem.girth, kMaxGirth + 2));
  const bool holds = !violation && misfit.empty();
  if (arguments.Has("--json")) {
    Json json = {{"file", path},
                 {"holds", holds},
                 {FamilyOf(problem).SizeName(), size},
                 {"girth", OrNull(actual)},
                 {"least_girth", problem.girth},
                 {"target", JsonOf(problem.target)},
                 {"offence", JsonOf(violation)}};
    json.update(FurtherConstraintsJson(problem));
    json.update(FamilyJson(problem));
    if (!misfit.empty()) json["misfit"] = misfit;
    PrintJson(json);
  } else if (!misfit.empty()) {
    Print("{} fails: {}\n", Printable(path), misfit);
  } else if (violation) {
    Print("{} fails: it has {}\n", Printable(path), violation.Describe(code.lift));
  } else {
    Print("{} holds: {}{}\n", Printable(path),
          has_base ? FamilyOf(problem).DescribeBase(problem) + ", " : "",
          WhatHolds(problem, actual));
  }
  return holds ? Answer::kYes : Answer::kNoOrUnknown;
}

}  // namespace

Command VerifyCommand() {
  return {"verify",
          "Check a code's girth, trapping sets and distance, independently of the search",
          {{{"FILE", "", "The code, in any format", "", Option::Count::kRequired}},
           CodeInputOptions(),
           RequirementOptions(),
           FurtherConstraintOptions(),
           BaseOptions(Option::Count::kOptional),
           FamilyOptions(),
           {JsonOption()}},
          RunVerify};
}

}  // namespace qclift
