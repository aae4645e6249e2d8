#pragma once

#include <span>

namespace qclift {

class LetsVisitor {
 public:
  virtual ~LetsVisitor() = default;

  // A LETS with `odd` checks of degree 1. Returns whether the walk should go on.
  virtual bool Found(std::span<const int> variables, int odd) = 0;

  // Whether to look at this connected set, and at all that grows from it. Threads share a walk by
  // taking different sets of one size.
  virtual bool Enters(std::span<const int> /*variables*/) { return true; }
};

}  // namespace qclift
