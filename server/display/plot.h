// Error rates as an SVG picture, for files and for the pages.
#pragma once

#include <string>

#include "common/channel/decoding/error_count.h"
#include "qclift/v1/simulation.pb.h"

namespace qclift {

// It has no rates if there were no frames.
v1::Plot::Point CountedPoint(double level, const ErrorCount& count, int counted_bits);

// The bits that count as errors, as --count names them: "information" or "all".
const char* NameOfCount(bool counts_information);

// It withdraws a claim that may rest on sampled figures.
std::string VerdictOf(const v1::ImprovementRecord& record);

// Such as "1.20e-04 [9.80e-05, 1.46e-04]", or "< 3.00e-06" if no error was seen.
std::string DescribeRate(double rate, Interval interval);

// The plot may come from anyone: what cannot be a level or a rate is left out.
std::string DrawPlot(v1::Plot plot);

}  // namespace qclift
