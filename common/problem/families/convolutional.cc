#include "common/problem/families/convolutional.h"

#include <algorithm>

namespace qclift {
namespace {

// The most variables in anything that the problem forbids.
int LargestWitness(const Problem& problem) {
  return std::max({(problem.girth / 2) - 1, problem.target.MostNodes(),
                   Target{problem.absorbing}.MostNodes(), problem.distance - 1, 2});
}

}  // namespace

std::string ConvolutionalFamily::DescribeSizes(int first, int last) const {
  return fmt::format("memory {}{}", first, last > first ? fmt::format("..{}", last) : "");
}

absl::Status ConvolutionalFamily::CheckShape(const Problem& problem,
                                             const ExponentMatrix& matrix) const {
  if (matrix.lift < 1 || matrix.lift > MostSize(problem)) {
    return PastLimit("this problem is limited to {}", DescribeSizes(1, MostSize(problem)));
  }
  const auto is_past = [&](int delay) { return delay > matrix.lift; };
  if (std::ranges::any_of(matrix.shifts, is_past) ||
      std::ranges::any_of(problem.base.entries, is_past)) {
    return BadInput("the matrix or its base has a delay above the memory of {}", matrix.lift);
  }
  return qclift::CheckShape(problem.base, Embedded(problem, matrix));
}

// Each variable of a cycle adds at most the memory to its sum, so no sum in a witness reaches this.
int ConvolutionalFamily::Modulus(const Problem& problem, int memory) const {
  return (LargestWitness(problem) * memory) + 1;
}

int ConvolutionalFamily::MemoryWithin(const Problem& problem, int modulus) {
  return (modulus - 1) / LargestWitness(problem);
}

int ConvolutionalFamily::MostSize(const Problem& problem) const {
  const Problem cyclic = Uncoupled(problem);
  return MemoryWithin(problem, FamilyOf(cyclic).MostSize(cyclic));
}

Problem Uncoupled(Problem problem) {
  problem.coupling = Coupling::kNone;
  return problem;
}

}  // namespace qclift
