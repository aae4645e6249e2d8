#include "proto/work/kind.h"

#include "common/support/text.h"

namespace qclift {
namespace {

absl::StatusOr<const Kind*> FindKind(const Kinds& kinds, const Kind::Any& request, bool is_job) {
  const std::string name = request.type_url().substr(request.type_url().rfind('/') + 1);
  for (const Kind& kind : kinds) {
    if (kind.name == name && (kind.run != nullptr) == is_job) return &kind;
  }
  return BadInput("there is no kind of {} called {}", is_job ? "job" : "task", Quoted(name));
}

}  // namespace

absl::StatusOr<const Kind*> KindOfJob(const Kinds& kinds, const Kind::Any& request) {
  return FindKind(kinds, request, true);
}

absl::StatusOr<const Kind*> KindOfTask(const Kinds& kinds, const Kind::Any& request) {
  return FindKind(kinds, request, false);
}

}  // namespace qclift
