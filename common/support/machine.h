#pragma once

#include <string>

namespace qclift {

// This machine's host name.
std::string ThisMachine();

// A worker's name is its machine's, a slash, and what tells it from others there.
inline std::string MachineOf(const std::string& worker) {
  return worker.substr(0, worker.find('/'));
}

}  // namespace qclift
