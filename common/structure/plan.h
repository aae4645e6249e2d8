// The plan of the layered test: how to reach each least target from a single node, one expansion at
// a time, through structures that codes have few of (Karimi and Banihashemi, section IV-B).
//
// The plan is a tree of states. While a set is grown, all that is kept of it is its ports (its odd
// checks), in the order of its state; a step names the ports that it joins, and says how the ports
// of the larger set are then ordered. So the test never has to recognise a structure.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "common/structure/catalogue.h"
#include "common/structure/expansion.h"
#include "common/support/limits.h"

namespace qclift {

// Ports of one state, by their place in its order.
struct PortSet {
  int count = 0;
  std::array<uint8_t, kMaxRows> ports{};
};

struct Plan {
  // The most ports that a set and the nodes of one expansion can have.
  static constexpr int kMaxPorts = (kMaxStructureSize * (kMaxRows - 2)) + 2;

  struct Step {
    Expansion expansion;
    PortSet joined;
    int child = 0;
    uint32_t layers = 0;  // That need this step.
    // For each port of the child, its place among: the parent's ports, then the free checks of each
    // new node in turn.
    std::vector<uint8_t> source;
  };

  // One more node on these ports makes a member of the target.
  struct Closing {
    PortSet joined;
    bool tolerant = false;  // It does so even if it meets further ports.
  };

  struct State {
    SmallGraph graph;
    int parent = -1;
    Expansion expansion;   // From the parent.
    int layer = 0;         // The first that visits it.
    bool target = false;   // A least target. A dot reaches it as a closing, not as a step.
    bool repeats = false;  // The same set can be reached in several ways.
    int counted = -1;      // In a counting plan: its place among the structures to count.
    std::vector<Step> steps;
    std::vector<Closing> closings;
  };

  int degree = 0;
  int layers = 0;             // One for each size of least target, smallest first.
  uint64_t signature = 0;     // A hash of all but the numbering of nodes and ports.
  std::vector<State> states;  // The first is the single node. Parents come before their children.
};

// `columns` and `lift` are typical values. They steer the choice of parents, and any will do.
Plan MakePlan(const Catalogue& catalogue, int columns, int lift);

// The plan without the steps that take much work for the few members of the target that they find.
// A test that follows it may pass columns that hold one. If no step is rare, the signature stays.
Plan WithoutRareSteps(Plan plan, int columns, int lift);

// A plan that meets every set of these structures, which come smallest first. It has no targets and
// no closings.
Plan MakeCountingPlan(const std::vector<SmallGraph>& structures, int degree, int columns, int lift);

}  // namespace qclift
