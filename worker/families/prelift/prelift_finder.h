// Two-step lifts: chooses a good pre-lift at random, and hands its protograph to another finder.
//
// Good is few parallel edges, which would cap the girth; then few 4-cycles; and full rank mod 2,
// since a pre-lift that lacks it passes that on to each code.
#pragma once

#include "worker/finders/finder.h"

namespace qclift {

absl::StatusOr<Finding> FindPrelifted(Finder finder, const Task& task, Budget& budget);

}  // namespace qclift
