// The columns with a zero in row 0, as points of Z_N^(rows - 1), and their symmetries.
//
// A code is a set of points. It is unchanged by a translation, and by the linear maps that permute
// the rows and multiply by a unit. Two points are known, up to all of these, by the orbit of their
// difference under the linear maps. Immutable, and shared between threads.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "common/support/modular.h"
#include "worker/columns/column.h"

namespace qclift {

class ColumnSpace {
 public:
  // Within ProverCovers(rows, lift). Callers that overlap in time get the same object.
  static std::shared_ptr<const ColumnSpace> Of(int rows, int lift);
  ColumnSpace(int rows, int lift);

  int lift() const { return lift_; }
  int size() const { return static_cast<int>(columns_.size()); }
  const Column& operator[](int point) const { return columns_[point]; }

  // The point `to` - `from`.
  int Difference(const Column& from, const Column& to) const {
    int point = 0;
    for (int i = 1; i < rows_; ++i) point = (point * lift_) + SubMod(to[i], from[i], lift_);
    return point;
  }

  int Image(int map, int point) const {
    const Map& by = maps_[map];
    const Column& x = columns_[point];
    const uint16_t* times = &products_[by.products];
    int image = 0;
    for (int i = 1; i < rows_; ++i) {
      image = (image * lift_) + times[SubMod(x[by.order[i]], x[by.order[0]], lift_)];
    }
    return image;
  }

  // Orbits are numbered in the order in which the search takes them.
  int orbits() const { return static_cast<int>(representatives_.size()); }
  int OrbitOf(int point) const { return orbit_[point]; }
  int Representative(int orbit) const { return representatives_[orbit]; }
  // A map that takes the point to the representative of its orbit.
  int MapToRepresentative(int point) const { return to_representative_[point]; }

  // Writes for each of `thirds` its least image under the symmetries that map {0, `point`} to
  // itself. They are in increasing order, and closed under those symmetries.
  void FindLeastImages(int point, std::span<const int> thirds, std::vector<int>& least) const;

 private:
  // x -> unit * (x[order[i]] - x[order[0]]).
  struct Map {
    std::array<uint8_t, kMaxRows> order;
    int products;  // Where the unit's multiplication table starts.
  };

  // Returns the inverse of each map.
  std::vector<int> ListMaps();
  void FindOrbits(const std::vector<int>& inverses);

  int rows_;
  int lift_;
  std::vector<Column> columns_;
  std::vector<Map> maps_;
  std::vector<uint16_t> products_;
  std::vector<int> representatives_;
  std::vector<int> orbit_;
  std::vector<uint16_t> to_representative_;
};

}  // namespace qclift
