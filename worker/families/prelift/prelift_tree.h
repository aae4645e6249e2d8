// The exhaustive search for a two-step lift. Its upper levels choose the pre-lift, one image at a
// time, and below each pre-lift hangs the tree of that protograph.
//
// Its one symmetry: renumbering the copies makes each edge of a spanning forest the identity.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "worker/families/prelift/prelift.h"
#include "worker/prover/search_tree.h"

namespace qclift {

using SecondStepTrees = std::function<std::unique_ptr<SearchTree>(const Problem& second_step)>;
// Is shown the edges so far, and the images that the tree tries next for the last of them.
using ImageWatcher =
    std::function<void(std::span<const PreliftedEdge> edges, std::span<const int> images)>;

std::unique_ptr<SearchTree> MakePreliftTree(const Problem& problem, SecondStepTrees trees,
                                            ImageWatcher watcher = nullptr);

}  // namespace qclift
