#include "common/problem/problem.h"

#include "common/problem/constraint.h"
#include "common/problem/family.h"

namespace qclift {

std::string Problem::Describe() const {
  std::string text = FamilyOf(*this).DescribeBase(*this);
  if (HasTaps(*this)) return text;
  for (const Constraint* constraint : ConstraintsOf(*this)) {
    if (const std::string words = constraint->Describe(*this); !words.empty()) text += ", " + words;
  }
  return text;
}

absl::Status Validate(const Problem& problem) {
  QCLIFT_RETURN_IF_ERROR(FamilyOf(problem).Validate(problem));
  for (const Constraint* constraint : ConstraintsOf(problem)) {
    QCLIFT_RETURN_IF_ERROR(constraint->Validate(problem));
  }
  return absl::OkStatus();
}

absl::Status ValidateGirthIsEven(int girth) {
  if (girth % 2 == 0) return absl::OkStatus();
  return BadInput("girth {} is odd, and a Tanner graph has only even cycles", girth);
}

}  // namespace qclift
