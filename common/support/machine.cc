#include "common/support/machine.h"

#include <unistd.h>

#include <array>

#include "common/support/text.h"

namespace qclift {

std::string ThisMachine() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return Printable(host.data());
}

}  // namespace qclift
