#include "worker/families/replay.h"

#include <utility>

#include "worker/families/methods.h"

namespace qclift {

absl::StatusOr<std::unique_ptr<Replay>> Replay::Make(const Problem& problem, int lift) {
  std::unique_ptr<Replay> replay(new Replay);
  QCLIFT_ASSIGN_OR_RETURN(auto tree, MakeCheckedTree(problem, lift, replay->failure_));
  replay->walk_.emplace(std::move(tree), replay->failure_.stop);
  return replay;
}

absl::StatusOr<Walked> Replay::Run(const Stretch& stretch, uint64_t most_nodes,
                                   Clock::time_point deadline) {
  absl::StatusOr<Walked> walked = walk_->Run(stretch, deadline, UINT64_MAX, most_nodes);
  QCLIFT_RETURN_IF_ERROR(Within("the search is unsound", failure_.status));
  return walked;
}

}  // namespace qclift
