// The options that filter a list.
#pragma once

#include <vector>

#include "client/cli/command.h"
#include "server/display/filters.h"

namespace qclift {

// --rows, --columns, --length, --rate, --proven, --limit and --after.
std::vector<Option> FilterOptions();

// The arguments outlive it.
FilterSource FiltersIn(const Arguments& arguments);

}  // namespace qclift
