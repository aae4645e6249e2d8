// The columns of a fully connected coupled code as points of Z^m, and which can stand together.
//
// Offsets to rows move all points alike, so only a set's shape matters. Its *diameter* is a pair of
// columns whose difference has the widest range of entries. A search puts one of them at zero, and
// takes the other columns from those that are no farther from either. Taps are such a set too: the
// tap x is the column (0, x).
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "worker/columns/column.h"
#include "worker/finders/finder.h"

namespace qclift {

class DelaySpace {
 public:
  using Columns = std::vector<Column>;

  // Within ProverCovers. The problem and the budget outlive the space.
  static absl::StatusOr<std::unique_ptr<DelaySpace>> Make(const Problem& problem, int memory,
                                                          Budget& budget);
  virtual ~DelaySpace() = default;

  // That a solution has.
  int columns() const { return columns_; }

  // The second columns to try, one for each diameter up to symmetry. The widest come first.
  Columns Diameters() const;
  // Chooses zero and that column, unless they cannot stand together. Lists the candidates from the
  // outside in, and each next to its mirror image.
  bool Start(const Column& diameter, Columns& candidates);
  // Keeps the first `size` columns, adds one of their candidates, and lists those of `before` that
  // are left. Where too few are left for a solution, it may list some that are not.
  void Add(int size, const Column& column, std::span<const Column> before, Columns& after);
  // How many of the candidates, from the first on, could be the earliest of a solution.
  int Openings(std::span<const Column> candidates) const;
  // Under the reflection that exchanges the first two columns.
  Column MirrorOf(const Column& column) const;

  // Of a solution, at its least memory.
  virtual ExponentMatrix Matrix() const = 0;

 protected:
  DelaySpace(int rows, int columns, int widest) : rows_(rows), columns_(columns), widest_(widest) {}

  // The last of the chosen columns is new, and the candidates have passed with the others.
  virtual void Sift(std::span<const Column> before, Columns& after) = 0;

  int rows() const { return rows_; }
  int diameter() const { return diameter_; }
  const Columns& chosen() const { return chosen_; }

 private:
  void ListBetween(Column& column, int row, const Column& far, Columns& list) const;

  const int rows_;
  const int columns_;
  const int widest_;  // Of any diameter.
  int diameter_ = 0;
  Columns chosen_;
};

// The space of a doubly orthogonal problem.
std::unique_ptr<DelaySpace> MakeTapSpace(const Problem& problem, int memory, Budget& budget);

// The same column in a QC code. Its entries are nearer to 0 than the modulus.
Column Reduced(Column column, int modulus);

}  // namespace qclift
