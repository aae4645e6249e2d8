#include "common/structure/structure.h"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "common/support/limits.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// With a neighbour repeated for each parallel edge.
std::vector<std::vector<int>> NeighbourLists(const Structure& structure) {
  std::vector<std::vector<int>> neighbours(structure.degrees.size());
  for (const auto& [u, v] : structure.edges) {
    neighbours[u].push_back(v);
    neighbours[v].push_back(u);
  }
  return neighbours;
}

// Finds the least description over all breadth-first orders. A description has a line for each
// node: the places of its later neighbours, then its degree plus kMaxStructureSize.
class LeastLettering {
 public:
  using Description = std::vector<std::vector<int>>;

  explicit LeastLettering(const Structure& structure)
      : degrees_(structure.degrees),
        neighbours_(NeighbourLists(structure)),
        place_(degrees_.size(), kUnplaced) {
    for (size_t root = 0; root < degrees_.size(); ++root) {
      order_ = {static_cast<int>(root)};
      place_[root] = 0;
      Describe(0);
      place_[root] = kUnplaced;
    }
  }

  // Shorter than the structure if that is not connected.
  const Description& least() const { return least_; }

 private:
  static constexpr int kUnplaced = -1;

  void Describe(size_t at) {
    if (at == order_.size()) return;
    const int node = order_[at];
    std::vector<int> fresh;
    for (const int other : neighbours_[node]) {
      if (place_[other] == kUnplaced && std::ranges::count(fresh, other) == 0) {
        fresh.push_back(other);
      }
    }
    std::ranges::sort(fresh);
    do {
      for (const int other : fresh) {
        place_[other] = static_cast<int>(order_.size());
        order_.push_back(other);
      }
      // The lines so far equal those of least_, so this line decides.
      std::vector<int> line = LineOf(node);
      if (at == least_.size() || line < least_[at]) {
        least_.resize(at);
        least_.push_back(line);
      }
      if (line == least_[at]) Describe(at + 1);
      order_.resize(order_.size() - fresh.size());
      for (const int other : fresh) place_[other] = kUnplaced;
    } while (std::ranges::next_permutation(fresh).found);
  }

  std::vector<int> LineOf(int node) const {
    std::vector<int> line = {kMaxStructureSize + degrees_[node]};
    for (const int other : neighbours_[node]) {
      if (place_[other] > place_[node]) line.push_back(place_[other]);
    }
    std::ranges::sort(line);
    return line;
  }

  std::vector<int> degrees_;
  std::vector<std::vector<int>> neighbours_;
  std::vector<int> place_;
  std::vector<int> order_;
  Description least_;
};

// The numbers of "1.2.3", or nothing if one is not a count.
std::vector<int> DottedCounts(std::string_view text) {
  constexpr int kLargest = 1'000'000;
  std::vector<int> counts;
  for (const std::string_view piece : Split(text, ".")) {
    const int64_t count = ParseInteger(piece).value_or(-1);
    if (count < 0 || count > kLargest) return {};
    counts.push_back(static_cast<int>(count));
  }
  return counts;
}

bool IsConnected(const std::vector<std::vector<int>>& neighbours) {
  std::vector<int> reached = {0};
  for (size_t at = 0; at < reached.size(); ++at) {
    for (const int other : neighbours[reached[at]]) {
      if (std::ranges::count(reached, other) == 0) reached.push_back(other);
    }
  }
  return reached.size() == neighbours.size();
}

// Extends a path from `start`, its lowest node, and counts each cycle once in each direction.
void CountCycles(const std::vector<std::vector<int>>& neighbours, int start, int node,
                 uint32_t visited, int edges, std::map<int, int>& twice) {
  for (const int other : neighbours[node]) {
    if (other == start && edges >= 2) ++twice[2 * (edges + 1)];
    if (other > start && (visited >> other & 1) == 0) {
      CountCycles(neighbours, start, other, visited | (1U << other), edges + 1, twice);
    }
  }
}

}  // namespace

SetClass Structure::Class() const {
  const int sockets = std::accumulate(degrees.begin(), degrees.end(), 0);
  return {static_cast<int>(degrees.size()), sockets - (2 * static_cast<int>(edges.size()))};
}

Structure StructureOf(const TannerGraph& graph, std::span<const int> variables) {
  Structure structure;
  for (int u = 0; u < std::ssize(variables); ++u) {
    structure.degrees.push_back(graph.Degree(variables[u]));
    for (const int check : graph.ChecksOf(variables[u])) {
      for (int v = 0; v < u; ++v) {
        if (std::ranges::count(graph.ChecksOf(variables[v]), check) > 0) {
          structure.edges.emplace_back(v, u);
        }
      }
    }
  }
  return structure;
}

bool CanBeNamed(const Structure& structure) {
  return std::ranges::all_of(NeighbourLists(structure), [](const std::vector<int>& neighbours) {
    return neighbours.size() <= kMaxStructureDegree;
  });
}

std::string IdOf(const Structure& structure) {
  const LeastLettering lettering(structure);
  std::string lists;
  std::string degrees;
  for (const std::vector<int>& line : lettering.least()) {
    for (size_t i = 0; i + 1 < line.size(); ++i) lists += static_cast<char>('a' + line[i]);
    lists += '.';
    degrees += fmt::format("{}{}", degrees.empty() ? '-' : '.', line.back() - kMaxStructureSize);
  }
  lists.erase(lists.find_last_not_of('.') + 1);
  const auto [least, most] = std::ranges::minmax(structure.degrees);
  const auto [a, b] = structure.Class();
  return fmt::format("{}.{}-{}{}", a, b, lists, least == most ? "" : degrees);
}

absl::StatusOr<Structure> ParseStructureId(std::string_view id) {
  const auto malformed = [&](std::string_view why) {
    return BadInput("{} is not a structure ID ({}); `qclift structures` lists them", Quoted(id),
                    why);
  };
  const std::vector<std::string_view> parts = Split(id, "-");
  const std::vector<int> size = DottedCounts(parts[0]);
  if (parts.size() < 2 || parts.size() > 3 || size.size() != 2 || size[0] < 2 ||
      size[0] > kMaxStructureSize) {
    return malformed("one looks like 4.4-bc.d.d");
  }
  const SetClass stated{size[0], size[1]};

  Structure structure;
  int node = 0;
  for (const char letter : parts[1]) {
    if (letter == '.') {
      ++node;
    } else if (letter - 'a' > node && letter - 'a' < stated.a) {
      structure.edges.emplace_back(node, letter - 'a');
    } else {
      return malformed("a list may hold only the letters of later nodes");
    }
  }
  const int sockets = stated.b + (2 * static_cast<int>(structure.edges.size()));
  structure.degrees =
      parts.size() == 3 ? DottedCounts(parts[2]) : std::vector<int>(stated.a, sockets / stated.a);
  if (structure.Class() != stated) return malformed("its edges do not fit its class");

  const auto neighbours = NeighbourLists(structure);
  for (int v = 0; v < stated.a; ++v) {
    if (neighbours[v].size() < 2) return malformed("it has a leaf");
    if (std::ssize(neighbours[v]) > structure.degrees[v]) return malformed("a node is overfull");
    if (neighbours[v].size() > kMaxStructureDegree) return malformed("a node has too many edges");
  }
  if (!IsConnected(neighbours)) return malformed("it is not connected");
  return structure;
}

std::map<int, int> CycleInventory(const Structure& structure) {
  const auto neighbours = NeighbourLists(structure);
  std::map<int, int> inventory;
  for (int start = 0; start < std::ssize(neighbours); ++start) {
    CountCycles(neighbours, start, start, 0, 0, inventory);
    for (const int other : neighbours[start]) {
      const auto parallel = static_cast<int>(std::ranges::count(neighbours[start], other)) - 1;
      if (other > start && parallel > 0) inventory[4] += parallel;
    }
  }
  for (auto& [length, count] : inventory) count /= 2;
  return inventory;
}

std::string DescribeInventory(const std::map<int, int>& inventory) {
  std::string text;
  for (const auto& [length, count] : inventory) {
    text += fmt::format("{}{}", text.empty() ? "" : " ", length);
    if (count > 1) text += fmt::format("^{}", count);
  }
  return text;
}

}  // namespace qclift
