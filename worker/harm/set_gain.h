// How much its odd checks count against a set, given how fast it amplifies its own errors.
//
// In each iteration the wrong messages within a set grow by its gain, while the right ones come in
// through its odd checks. So an odd check is worth much to a chain of bits of degree 2, whose gain
// is 1, and little to a dense set. In the 802.11n code of rate 5/6, sampled floors differ a
// hundredfold among the sets of one class, and in this order.
#pragma once

#include "common/code/code.h"

namespace qclift {

class SetGain {
 public:
  explicit SetGain(const Code& code);

  // For a leafless set with so many bits, and edges to its even checks. It is about 1 for a small
  // set of this code's usual bits.
  double OddCheckWorth(int bits, int even_edges) const;

 private:
  double usual_ = 1;
};

}  // namespace qclift
