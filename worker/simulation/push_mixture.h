// The biased noise that error_floor.h samples from, and the weight that undoes the bias.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/analysis/census.h"
#include "common/channel/decoding/experiment.h"

namespace qclift {

// A push moves the noise on the sent bits of one set straight towards an error, by a distance that
// is counted in deviations. A family is the sets of one class that lie in the fixed columns, or the
// other sets of one class, or the whole word, which comes last.
// A cell is one family with one of its kDistances distances.
class PushMixture {
 public:
  static constexpr int kDistances = 12;

  struct Family {
    SetClass set_class;
    bool is_fixed = false;
    int64_t sets = 0;
    double nearest = 0;  // Its distances are nearest, nearest + step, and so on.
    double step = 0;
    // The sent bits of one set of each orbit. Bit t of block j is written 2 j lift + t.
    std::vector<std::vector<int>> orbits;
  };

  PushMixture(const Experiment& experiment, const std::vector<SetOrbit>& orbits,
              const std::vector<bool>& fixed);

  const std::vector<Family>& families() const { return families_; }
  size_t cells() const { return chances_.size(); }

  // Gives each cell a chance by what it has found so far.
  void Learn(const std::vector<double>& worth);

  void Push(int64_t frame, std::span<float> noise) const;

  // For each cell, its part of the mixture's density at this noise, over the true density.
  std::vector<double> Ratios(std::span<const float> noise) const;

 private:
  uint64_t seed_;
  int lift_;
  std::vector<Family> families_;
  std::vector<double> chances_;
  std::vector<double> below_;
};

}  // namespace qclift
