// Results as tables for other programs and for papers.
#pragma once

#include <string>

#include "qclift/v1/search.pb.h"

namespace qclift {

enum class TableFormat : char { kCsv, kMarkdown, kLatex };

std::string TableOf(const v1::QueryResponse& response, TableFormat format);

}  // namespace qclift
