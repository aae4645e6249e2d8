// What a decoding simulation is of. The word that is sent is all zeros, which loses nothing: the
// channels and decoders treat 0 and 1 alike, and a coin decides each tie.
#pragma once

#include <cstdint>
#include <vector>

#include "common/code/code.h"
#include "common/support/status.h"

namespace qclift {

inline constexpr int kMaxDecodedEdges = 1 << 22;
inline constexpr int kMaxIterations = 100'000;
// The bits, and the checks, of a linear program. Its table grows with their square.
inline constexpr int kMaxLpSize = 4096;

enum class Channel : char {
  kAwgn,
  kBsc,     // AWGN with hard decisions.
  kRician,  // Each bit fades on its own, and the receiver knows by how much.
  kBec,     // Each bit is erased or else right. One that stays erased counts as wrong.
};

// Decoders by linear programming. They differ in the cuts that they add to a fractional optimum. A
// bit that stays fractional counts as wrong.
enum class LpMethod : char {
  kNone,  // Message passing.
  kPlain,
  kAcgAlp,
  kIalp,
  kHalp,
};

struct DecoderSettings {
  bool sum_product = true;  // Or else min-sum, with the next four.
  double scale = 1;
  double offset = 0;
  int bits = 0;     // If not 0, received values and messages are quantised to so many bits,
  double clip = 2;  // with the largest level at this received amplitude.
  bool layered = false;
  int iterations = 50;
  LpMethod lp = LpMethod::kNone;  // Any other takes the place of all the above.
  int rounds = 200;               // Of its cuts.

  // Of the quantiser, or 0 if there is none.
  int top_level() const { return bits == 0 ? 0 : (1 << (bits - 1)) - 1; }
  // Whether the amplitude that is sent would be rounded to level 0, which says nothing.
  bool RoundsTheSignalAway() const { return bits != 0 && clip >= 2 * top_level(); }
};

struct Experiment {
  Code code;
  DecoderSettings decoder;
  Channel channel = Channel::kAwgn;
  double rician_k = 0;  // The power of the direct path over that of the others.
  double sigma = 1;     // Of the noise, for a signal of power 1.
  uint64_t seed = 1;
  double erasure = 0;  // Its probability on the erasure channel, which has no sigma.
  // For each bit, whether it carries information. Only those count as errors. If it is empty, all
  // bits do.
  std::vector<bool> information;

  bool Counts(int bit) const { return information.empty() || information[bit]; }
  int CountedBits() const;
  int CountedAmong(const std::vector<int>& bits) const;
};

// Whether a code that comes from elsewhere is as Code describes it.
absl::Status CheckCirculants(const Code& code);
absl::Status Validate(const Experiment& experiment);

// It rises when a release changes how frames fare under these settings. Counts of different
// revisions must never be added up.
int DecoderRevision(const Experiment& experiment);

// Whether SigmaAt can take each of these, which come from elsewhere.
absl::Status CheckPoints(const std::vector<double>& ebn0s, double rate);
double SigmaAt(double ebn0_db, double rate);
// Of hard decisions, and the way back.
double CrossoverOf(double sigma);
double EbN0OfCrossover(double crossover, double rate);

// A frame in which a bit that counts was not decoded.
struct Failure {
  int64_t frame = 0;
  int bit_errors = 0;  // Among those that count.
  // The set of all bits that it ended in. A decoder that is stuck often swings, so it is that of
  // the iteration with the fewest unsatisfied checks in the second half.
  int a = 0;
  int b = 0;
  bool is_lets = false;
  // An LP decoder found a codeword that is likelier than the one sent.
  bool is_ml_error = false;
};

}  // namespace qclift
