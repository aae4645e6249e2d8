#include "worker/families/coupled/delay_tree.h"

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "worker/families/coupled/delay_space.h"

namespace qclift {
namespace {

class DelayTree final : public SearchTree {
 public:
  DelayTree(Problem problem, int memory, const StopFlag& stop, DelayWatcher watcher)
      : problem_(std::move(problem)),
        memory_(memory),
        watcher_(std::move(watcher)),
        budget_(INT64_MAX, stop) {}

  absl::Status Open() {
    QCLIFT_ASSIGN_OR_RETURN(space_, DelaySpace::Make(problem_, memory_, budget_));
    nodes_.resize(space_->columns());
    return absl::OkStatus();
  }

  Node Enter(int depth, int child) override {
    DelayNode& node = nodes_[depth];
    uint64_t label = 0;
    bool stands = true;
    if (depth == 0) {
      node.candidates = space_->Diameters();
    } else {
      const DelayNode& parent = nodes_[depth - 1];
      const auto rest = std::span(parent.candidates).subspan(parent.children[child]);
      for (const int entry : rest[0]) label = (label * 65599) + entry;
      if (depth == 1) stands = space_->Start(rest[0], node.candidates);
      if (depth > 1) space_->Add(depth, rest[0], rest.subspan(1), node.candidates);
    }
    node.is_solution = stands && depth + 1 == space_->columns();
    ListChildren(depth, node);
    if (watcher_) watcher_(depth, child, node);
    return {static_cast<int>(node.children.size()), node.is_solution, label};
  }

  ExponentMatrix Matrix() const override {
    ExponentMatrix matrix = space_->Matrix();
    matrix.lift = memory_;
    return matrix;
  }

 private:
  void ListChildren(int depth, DelayNode& node) const {
    const std::vector<Column>& candidates = node.candidates;
    node.children.clear();
    if (candidates.empty()) return;
    const int openings =
        depth == 0 ? static_cast<int>(candidates.size()) : space_->Openings(candidates);
    for (int place = 0; place < openings; ++place) {
      // A solution that starts here has a mirror image that starts one place earlier.
      if (depth == 1 && place > 0 && candidates[place - 1] == space_->MirrorOf(candidates[place])) {
        continue;
      }
      node.children.push_back(place);
    }
  }

  const Problem problem_;
  const int memory_;
  const DelayWatcher watcher_;
  Budget budget_;
  std::unique_ptr<DelaySpace> space_;
  std::vector<DelayNode> nodes_;  // By depth.
};

}  // namespace

absl::StatusOr<std::unique_ptr<SearchTree>> MakeDelayTree(const Problem& problem, int memory,
                                                          const StopFlag& stop,
                                                          DelayWatcher watcher) {
  auto tree = std::make_unique<DelayTree>(problem, memory, stop, std::move(watcher));
  QCLIFT_RETURN_IF_ERROR(tree->Open());
  return tree;
}

}  // namespace qclift
