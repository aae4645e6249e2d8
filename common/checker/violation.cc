#include "common/checker/violation.h"

#include <fmt/core.h>

namespace qclift {
namespace {

// "v7" in a plain code; "v38 (1,7)" with block and offset in a QC code.
std::string NameNode(char kind, int node, int lift) {
  if (lift == 1) return fmt::format(" {}{}", kind, node);
  return fmt::format(" {}{}({},{})", kind, node, node / lift, node % lift);
}

}  // namespace

std::string Violation::Name() const {
  if (cycle) return fmt::format("a cycle of length {}", cycle->length());
  if (word) return fmt::format("a codeword of weight {}", word->size());
  const auto [a, b] = set->structure.Class();
  if (set->is_absorbing) return fmt::format("a ({},{}) absorbing set", a, b);
  return fmt::format("a ({},{}) LETS{}", a, b,
                     CanBeNamed(set->structure) ? " of structure " + IdOf(set->structure) : "");
}

const std::vector<int>& Violation::variables() const {
  return cycle ? cycle->variables : (set ? set->variables : *word);
}

std::string Violation::Describe(int lift) const {
  if (!*this) return "";
  std::string text = Name() + (cycle ? ":" : ": variables");
  for (size_t i = 0; i < variables().size(); ++i) {
    text += NameNode('v', variables()[i], lift);
    if (cycle) text += NameNode('c', cycle->checks[i], lift);
  }
  if (set && !set->odd_checks.empty()) {
    text += "; odd checks";
    for (const int check : set->odd_checks) text += NameNode('c', check, lift);
  }
  return text;
}

}  // namespace qclift
