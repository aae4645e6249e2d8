// What the families share whose shifts are delays from 0 to a memory, and not residues.
#pragma once

#include <string>

#include "common/problem/family.h"

namespace qclift {

class ConvolutionalFamily : public Family {
 public:
  std::string SizeName() const final { return "memory"; }
  std::string SizeSymbol() const final { return "memory"; }
  std::string SizeTitle() const final { return "memory"; }
  std::string DescribeSizes(int first, int last) const final;
  bool HasBlockCodes() const final { return false; }
  bool IsMonotone() const final { return true; }
  bool HasObjectives() const final { return false; }

  absl::Status CheckShape(const Problem& problem, const ExponentMatrix& matrix) const override;
  int Modulus(const Problem& problem, int memory) const final;
  int MostSize(const Problem& problem) const final;

 protected:
  // The largest memory whose modulus is at most this.
  static int MemoryWithin(const Problem& problem, int modulus);
};

// The QC problem with the same base and constraints.
Problem Uncoupled(Problem problem);

}  // namespace qclift
