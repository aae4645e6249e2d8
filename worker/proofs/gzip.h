#pragma once

#include <string>

namespace qclift {

// One member of a gzip file. Such members may be joined.
std::string Gzipped(const std::string& text);

}  // namespace qclift
