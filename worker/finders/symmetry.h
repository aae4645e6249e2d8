// A symmetry to prescribe: a small group of maps x -> u * sigma(x) + t on the columns, with u a
// unit and sigma a permutation of the rows. Each map keeps girth and trapping sets.
//
// It may also confine the columns to the multiples of one column. With the right column all of them
// are fixed by one more map, which is the integer ring sieve of Tasdighi and Boutillon ("Integer
// ring sieve for constructing compact QC-LDPC codes with girths 8, 10, and 12", 2022).
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "common/support/random.h"
#include "worker/columns/column.h"

namespace qclift {

class Symmetry {
 public:
  // None at all.
  Symmetry(int rows, int lift);

  // The one that `name` stands for. Its order is at most `most_order`.
  static Symmetry Named(uint64_t name, int rows, int lift, int most_order);

  int order() const { return static_cast<int>(maps_.size()); }
  const std::optional<Column>& line() const { return line_; }
  // Equal for two that differ only in their names, and for most conjugate ones.
  uint64_t Kind() const;

  Column OnLine(int multiple) const;
  // With `column` first.
  void OrbitOf(const Column& column, std::vector<Column>& orbit) const;
  bool IsLeastOfItsOrbit(const Column& column) const;

 private:
  struct Map {
    int unit = 1;
    std::array<uint8_t, kMaxRows> order{0, 1, 2, 3, 4, 5};
    Column offset{};

    auto operator<=>(const Map&) const = default;
  };

  Column Apply(const Map& map, const Column& x) const;
  Map Compose(const Map& outer, const Map& inner) const;
  Map RandomMap(int most_order, Random& random) const;
  std::optional<Column> RandomLine(Random& random) const;
  // Leaves the group as it is if it would grow past `most_order`.
  void Adjoin(const Map& map, int most_order);

  int rows_;
  int lift_;
  std::vector<Map> generators_;
  std::vector<Map> maps_;  // The first is the identity.
  std::optional<Column> line_;
};

}  // namespace qclift
