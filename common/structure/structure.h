// The shape of an elementary trapping set, and the name that the shape goes by.
#pragma once

#include <compare>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/code/tanner_graph.h"
#include "common/support/status.h"

namespace qclift {

// a variable nodes with b checks of odd degree.
struct SetClass {
  int a = 0;
  int b = 0;

  auto operator<=>(const SetClass&) const = default;
};

// A normal graph: a node for each variable, and an edge for each check of degree 2.
struct Structure {
  std::vector<int> degrees;  // Of each variable in the code.
  std::vector<std::pair<int, int>> edges;

  SetClass Class() const;
};

// The structure of a set of variables, none of whose checks meets more than two of them.
Structure StructureOf(const TannerGraph& graph, std::span<const int> variables);

// Names a connected structure of at most kMaxStructureSize nodes. Two structures have the same ID
// exactly when they are isomorphic.
//
// The ID is "A.B-LISTS", with "-DEGREES" after it unless all degrees are equal. Nodes are lettered
// from 'a' in the breadth-first order that makes the lists least; LISTS gives, for each node in
// turn, its later neighbours. The 8-cycle "4.4-bc.d.d" joins a to b and c, b to d, and c to d. The
// definition leans on no library, because IDs must never change.
std::string IdOf(const Structure& structure);

// IdOf tries every order of a node's neighbours, so it is for structures that pass this.
bool CanBeNamed(const Structure& structure);

// Accepts any lettering of a connected, leafless structure.
absl::StatusOr<Structure> ParseStructureId(std::string_view id);

// How many cycles the structure has of each length, as lengths in the Tanner graph.
std::map<int, int> CycleInventory(const Structure& structure);

// Such as "8^2 12".
std::string DescribeInventory(const std::map<int, int>& inventory);

}  // namespace qclift
