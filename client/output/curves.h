// Prints error-rate curves, as a table or CSV.
#pragma once

#include <vector>

#include "server/display/curves.h"

namespace qclift {

void PrintCurves(const std::vector<Curve>& curves);
void PrintCurvesCsv(const std::vector<Curve>& curves);

}  // namespace qclift
