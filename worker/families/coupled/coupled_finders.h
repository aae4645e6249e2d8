// The finders for coupled codes and taps. A task's `lift` is the most memory that will do, and a
// matrix comes with its own, which may be less.
#pragma once

#include "worker/finders/finder.h"

namespace qclift {

// For a fully connected base, or for taps.
absl::StatusOr<Finding> FindCoupled(Finder finder, const Task& task, Budget& budget);
// For any base. The methods that set one entry at a time need only keep to small shifts of a long
// QC code.
absl::StatusOr<Finding> FindCoupledByEntries(Finder finder, const Task& task, Budget& budget);

// Finds QC codes by symmetry, and reads their shifts as integers. The base is fully connected.
//
// A sum that is not 0 mod N is not 0, so any such reading keeps the girth (Battaglioni, Tasdighi,
// Baldi, Tadayon and Chiaraluce, 2018). It tries every multiplier, and every reading that fits.
absl::StatusOr<Finding> FindUnwrapped(const Task& task, Budget& budget);

}  // namespace qclift
