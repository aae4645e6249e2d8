// The distribution of a message's log-likelihood ratio. In sum-product a size x has the wrong sign
// with odds e^-x, so the chances of the sizes say all.
#pragma once

#include <array>

namespace qclift {

// Sizes lie on a grid. One that falls between two points is shared between them so that its entropy
// stays the same, which makes the error of the second order in the step.
struct Density {
  static constexpr int kPoints = 41;
  static constexpr double kStep = 0.4;

  std::array<double, kPoints> chances{};

  static Density Unknown();
  static Density Sure();
  static Density OfChannel(double sigma);

  // Of the bit, given the message; in nats.
  double Entropy() const;
};

// What a variable and a check make of two independent messages.
Density AtVariable(const Density& a, const Density& b);
Density AtCheck(const Density& a, const Density& b);

}  // namespace qclift
