#include "client/cli/problem_options.h"

#include <climits>
#include <optional>
#include <utility>

#include "client/cli/constraint_options.h"
#include "client/cli/family_options.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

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

}  // namespace qclift
