// Counts, and on request keeps, every LETS of a code within a range; or every connected
// elementary set.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "common/structure/target.h"
#include "common/support/crew.h"

namespace qclift {

// Absorbing: each variable has more even checks than odd ones. Fully absorbing: so has each
// variable outside the set (Dolecek, Zhang, Anantharam, Wainwright and Nikolic, 2010).
enum class Absorption : char { kNone, kAbsorbing, kFully };

struct SetCount {
  int64_t sets = 0;
  int64_t absorbing = 0;  // With the fully absorbing ones.
  int64_t fully_absorbing = 0;
  int64_t with_punctured = 0;  // Those that hold a punctured bit.

  SetCount& operator+=(const SetCount& other);
  bool operator==(const SetCount&) const = default;
};

// The cyclic shifts of one set.
struct SetOrbit {
  SetClass set_class;
  std::vector<int> variables;  // Of the least of them, in order.
  int size = 0;                // It divides the lift.
  Absorption absorption = Absorption::kNone;

  // The set moved on by that many places, in order.
  std::vector<int> Shifted(int by, int lift) const;
  auto operator<=>(const SetOrbit&) const = default;
};

struct CensusRequest {
  Target range;  // Its ranges and classes are counted.
  bool by_structure = false;
  bool keep_sets = false;
  int64_t most_steps = INT64_MAX;  // For each thread.
  bool with_leaves = false;        // Not with `by_structure`.
  std::vector<bool> punctured;     // As in Code.
};

struct Census {
  std::map<SetClass, SetCount> classes;  // Those that occur.
  // By ID within each class. Structures too dense to name stand under "".
  std::map<SetClass, std::map<std::string, SetCount>> structures;
  std::vector<SetOrbit> orbits;  // In order.
  bool with_leaves = false;
};

// Fails if so many are more than a census may keep.
absl::Status CheckKeptOrbits(int64_t orbits, const Target& range);

// Fails past the limits on degree, on the sets kept and on the steps, and as cancelled if the crew
// is stopped.
absl::StatusOr<Census> TakeCensus(const TannerGraph& graph, const CensusRequest& request,
                                  Crew& crew);

// The same in two halves, so that crews which share the pieces need plan them only once.
struct CensusPlan {
  int girth = 0;  // 0 if there can be no set.
  int piece_size = 0;
  int64_t pieces = 0;
};
absl::StatusOr<CensusPlan> PlanCensus(const TannerGraph& graph, const CensusRequest& request,
                                      const StopFlag& stop);
absl::StatusOr<Census> TakeCensus(const TannerGraph& graph, const CensusRequest& request,
                                  const CensusPlan& plan, Crew& crew);

}  // namespace qclift
