// The long steps of the searches for light codewords, as tasks. Every word that a worker reports is
// checked against H. That there is no lighter word, and how many there are, rests on the workers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/analysis/distance/exact_distance.h"
#include "worker/analysis/stage.h"

namespace qclift {

class WordTasks final : public WordSearches {
 public:
  // The code and its graph outlive it.
  WordTasks(const Code& code, const TannerGraph& graph, std::optional<int> dimension, Stage stage);

  // Once a task has failed, every step counts as stopped.
  const absl::Status& status() const { return status_; }

  std::optional<int> Dimension() override;
  void Note(const DistanceBounds& known) override;
  WordCount Grow(int weight, WantedWords wanted, int64_t& steps) override;
  WindowSearch::Sums Sum(const WindowSearch& windows, WindowSearch::Round round) override;
  std::vector<int> Guess(int64_t tries, uint64_t seed) override;

 private:
  // Fills in the request's code.
  template <class Task>
  TaskResult<typename Task::Partial> Run(typename Task::Request request);

  const Code& code_;
  std::optional<int> dimension_;
  Stage stage_;
  const std::string name_;  // Of the stage, without the bounds.
  absl::Status status_;
};

}  // namespace qclift
