// The proof checker's own view of the symmetry reduction.
//
// Translating all columns, permuting the rows and multiplying by a unit keep a code what it is. The
// search starts each branch from columns {0, second, third}. Take a code, and the earliest such
// branch that some three of its columns can be mapped onto: the mapped code lies in that branch,
// and no three of its columns map onto an earlier one. So a branch may leave out any three that do.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "common/support/limits.h"

namespace qclift {

// A column whose first entry is zero, as are those past the last row.
using Point = std::array<int16_t, kMaxRows>;

class ColumnSymmetry {
 public:
  ColumnSymmetry(int rows, int lift);

  int points() const { return points_; }
  Point PointAt(int index) const;
  bool IsPoint(const Point& point) const;

  // The search's second columns, in order; and the third ones that go with the present second.
  void SetSeconds(const std::vector<Point>& seconds);
  void SetThirds(const std::vector<Point>& thirds);
  // Follows the search to that child at that depth.
  void Enter(int depth, int child);

  bool IsLikeASecond(const Point& point) const { return second_like_[IndexOf(point)] != kNone; }
  bool IsLikeAThird(const Point& point) const { return third_like_[IndexOf(point)] != kNone; }
  // Whether they map onto a branch before the present one.
  bool IsCovered(const Point& u, const Point& v, const Point& w) const;

 private:
  static constexpr int kNone = INT32_MAX;

  struct Map {
    std::array<int, kMaxRows> order;
    int unit;
  };

  int IndexOf(const Point& point) const;
  Point Minus(const Point& x, const Point& y) const;
  Point Apply(const Map& map, const Point& x) const;
  bool MapsOntoEarlier(const Point& u, const Point& v, const Point& w) const;

  int rows_;
  int lift_;
  int points_ = 1;
  std::vector<Map> maps_;
  std::vector<Point> seconds_;
  std::vector<int> second_like_;  // For each point, the first second that it maps onto,
  std::vector<int> way_there_;    // and a map that does it.
  std::vector<int> third_like_;
  int second_ = -1;
  int third_ = -1;
};

}  // namespace qclift
