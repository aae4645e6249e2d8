#include "common/proof_checker/column_symmetry.h"

#include <algorithm>

#include "common/support/modular.h"

namespace qclift {

ColumnSymmetry::ColumnSymmetry(int rows, int lift) : rows_(rows), lift_(lift) {
  for (int row = 1; row < rows; ++row) points_ *= lift;
  std::array<int, kMaxRows> order{0, 1, 2, 3, 4, 5};
  do {
    for (const int unit : UnitsOf(lift)) maps_.push_back({order, unit});
  } while (std::next_permutation(order.begin(), order.begin() + rows));
}

Point ColumnSymmetry::PointAt(int index) const {
  Point point{};
  for (int row = 1; row < rows_; ++row, index /= lift_) {
    point[row] = static_cast<int16_t>(index % lift_);
  }
  return point;
}

int ColumnSymmetry::IndexOf(const Point& point) const {
  int index = 0;
  for (int row = rows_ - 1; row > 0; --row) index = (index * lift_) + point[row];
  return index;
}

bool ColumnSymmetry::IsPoint(const Point& point) const {
  return std::ranges::min(point) >= 0 && std::ranges::max(point) < lift_ &&
         PointAt(IndexOf(point)) == point;
}

Point ColumnSymmetry::Minus(const Point& x, const Point& y) const {
  Point difference{};
  for (int row = 1; row < rows_; ++row) {
    difference[row] = static_cast<int16_t>(SubMod(x[row], y[row], lift_));
  }
  return difference;
}

Point ColumnSymmetry::Apply(const Map& map, const Point& x) const {
  Point image{};
  for (int row = 1; row < rows_; ++row) {
    image[row] =
        static_cast<int16_t>(map.unit * SubMod(x[map.order[row]], x[map.order[0]], lift_) % lift_);
  }
  return image;
}

void ColumnSymmetry::SetSeconds(const std::vector<Point>& seconds) {
  seconds_ = seconds;
  second_like_.assign(points_, kNone);
  way_there_.assign(points_, kNone);
  for (int second = static_cast<int>(seconds.size()) - 1; second >= 0; --second) {
    for (const Map& map : maps_) second_like_[IndexOf(Apply(map, seconds[second]))] = second;
  }
}

void ColumnSymmetry::SetThirds(const std::vector<Point>& thirds) {
  const Point& second = seconds_[second_];
  std::vector<Map> fixing;
  for (int map = 0; map < std::ssize(maps_); ++map) {
    Map inverse{{}, maps_[map].unit};
    for (int row = 0; row < kMaxRows; ++row) inverse.order[maps_[map].order[row]] = row;
    while (inverse.unit * maps_[map].unit % lift_ != 1 % lift_) {
      inverse.unit = inverse.unit * maps_[map].unit % lift_;
    }
    way_there_[IndexOf(Apply(inverse, second))] = map;
    if (Apply(maps_[map], second) == second) fixing.push_back(maps_[map]);
  }
  third_like_.assign(points_, kNone);
  for (int third = static_cast<int>(thirds.size()) - 1; third >= 0; --third) {
    for (const Map& map : fixing) {
      // x -> second - x swaps the first two columns.
      const Point image = Apply(map, thirds[third]);
      third_like_[IndexOf(image)] = third_like_[IndexOf(Minus(second, image))] = third;
    }
  }
}

void ColumnSymmetry::Enter(int depth, int child) {
  if (depth <= 1) second_ = depth == 1 ? child : -1;
  if (depth <= 2) third_ = depth == 2 ? child : -1;
}

bool ColumnSymmetry::MapsOntoEarlier(const Point& u, const Point& v, const Point& w) const {
  const int pair = IndexOf(Minus(v, u));
  if (second_like_[pair] != second_) return second_like_[pair] < second_;
  return third_ > 0 && third_like_[IndexOf(Apply(maps_[way_there_[pair]], Minus(w, u)))] < third_;
}

bool ColumnSymmetry::IsCovered(const Point& u, const Point& v, const Point& w) const {
  return MapsOntoEarlier(u, v, w) || MapsOntoEarlier(u, w, v) || MapsOntoEarlier(v, w, u);
}

}  // namespace qclift
