#include "worker/families/prelift/prelift_tree.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "common/support/random.h"

namespace qclift {
namespace {

class PreliftTree final : public SearchTree {
 public:
  PreliftTree(Problem problem, SecondStepTrees trees, ImageWatcher watcher)
      : problem_(std::move(problem)),
        prelift_(problem_.prelift),
        trees_(std::move(trees)),
        watcher_(std::move(watcher)),
        base_(EdgesOf(problem_.base)),
        levels_((static_cast<int>(base_.edges.size()) - base_.forest) * prelift_),
        images_(levels_) {
    for (int edge = 0; edge < base_.forest; ++edge) {
      for (int k = 0; k < prelift_; ++k) {
        if (watcher_) watcher_(std::span(base_.edges).first(edge + 1), {&k, 1});
        base_.edges[edge].images.push_back(k);
      }
    }
  }

  Node Enter(int depth, int child) override {
    if (depth > levels_) return second_step_->Enter(depth - levels_, child);
    Node node;
    if (depth > 0) {
      std::vector<int>& images = EdgeAt(depth - 1).images;
      images.resize((depth - 1) % prelift_);
      node.label = images.emplace_back(images_[depth - 1][child]);
    }
    if (depth == levels_) {
      second_step_ = trees_(SecondStep(problem_, base_.edges));
      const Node root = second_step_->Enter(0, 0);
      return {root.children, root.solution, node.label};
    }
    node.children = ListImages(depth);
    return node;
  }

  ExponentMatrix Matrix() const override { return second_step_->Matrix(); }

 private:
  PreliftedEdge& EdgeAt(int depth) { return base_.edges[base_.forest + (depth / prelift_)]; }

  // In increasing order, the first pre-lift would be K copies of the base.
  int ListImages(int depth) {
    PreliftedEdge& edge = EdgeAt(depth);
    edge.images.resize(depth % prelift_);
    const auto turn = static_cast<int>(1 + (Mix(1, depth / prelift_) % (prelift_ - 1)));
    std::vector<int>& images = images_[depth];
    images.clear();
    for (int k = 0; k < prelift_; ++k) {
      const int image = (depth + turn + k) % prelift_;
      if (std::ranges::count(edge.images, image) == 0) images.push_back(image);
    }
    if (watcher_) watcher_({base_.edges.data(), &edge + 1}, images);
    return static_cast<int>(images.size());
  }

  const Problem problem_;
  const int prelift_;
  const SecondStepTrees trees_;
  const ImageWatcher watcher_;
  BaseEdges base_;
  const int levels_;
  std::vector<std::vector<int>> images_;  // By depth.
  std::unique_ptr<SearchTree> second_step_;
};

}  // namespace

std::unique_ptr<SearchTree> MakePreliftTree(const Problem& problem, SecondStepTrees trees,
                                            ImageWatcher watcher) {
  return std::make_unique<PreliftTree>(problem, std::move(trees), std::move(watcher));
}

}  // namespace qclift
