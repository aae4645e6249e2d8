#include "worker/analysis/distance_tasks.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "common/analysis/distance/distance.h"
#include "common/analysis/distance/word_tree.h"
#include "common/support/recent.h"
#include "proto/wire/analysis_work.h"
#include "proto/wire/convert_simulation.h"
#include "proto/work/kind.h"

namespace qclift {
namespace {

absl::Status SearchStopped() { return absl::CancelledError("the search for words was stopped"); }

std::vector<int> OnesOf(const v1::Word& word) { return {word.ones().begin(), word.ones().end()}; }

// Whether they are the ones of a codeword other than zero, in order.
bool IsCodeword(const TannerGraph& graph, const std::vector<int>& ones) {
  if (ones.empty() || ones.front() < 0 || ones.back() >= graph.variables() ||
      std::ranges::adjacent_find(ones, std::greater_equal()) != ones.end()) {
    return false;
  }
  std::vector<bool> is_odd(graph.checks());
  int odd = 0;
  for (const int bit : ones) {
    for (const int check : graph.ChecksOf(bit)) {
      is_odd[check].flip();
      odd += is_odd[check] ? 1 : -1;
    }
  }
  return odd == 0;
}

// One search runs many tasks on the same code, so a process keeps their dense eliminations.
class EliminatedCode {
 public:
  EliminatedCode(const Code& code, const v1::Code& wire)
      : graph_(code), key_(wire.SerializeAsString()) {}

  const TannerGraph& graph() const { return graph_; }

  absl::StatusOr<std::shared_ptr<const Tableau>> tableau(const StopFlag& stop) const {
    static Recent<std::string, Tableau, kKept> recent;
    return recent.Get(key_, [&]() -> absl::StatusOr<Tableau> {
      QCLIFT_RETURN_IF_ERROR(CheckLightWordLimit(graph_));
      std::optional<Tableau> made = Tableau::Of(graph_, stop);
      if (!made) return SearchStopped();
      return *std::move(made);
    });
  }

  absl::StatusOr<std::shared_ptr<const WindowSearch>> windows(const StopFlag& stop) const {
    static Recent<std::string, WindowSearch, kKept> recent;
    return recent.Get(key_, [&]() -> absl::StatusOr<WindowSearch> {
      QCLIFT_ASSIGN_OR_RETURN(const auto start, tableau(stop));
      if (start->dimension() == 0 || start->dimension() > WindowSearch::kMaxDimension) {
        return BadInput("a code of dimension {} has no windows", start->dimension());
      }
      WindowSearch made(*start, graph_.variables(), graph_.lift(), stop);
      if (stop.raised()) return SearchStopped();
      return made;
    });
  }

 private:
  static constexpr size_t kKept = 2;

  const TannerGraph graph_;
  const std::string key_;
};

class LightWordTask final : public TaskOf<v1::LightWordTask, v1::Word> {
 public:
  LightWordTask(const Code& code, const Request& request)
      : code_(code, request.code()),
        dimension_(request.dimension()),
        tries_(request.tries()),
        seed_(request.seed()) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(const Code code, FromWire(request.code()));
    if (request.dimension() < 1) return BadInput("a code of dimension 0 has no light word");
    return std::make_unique<LightWordTask>(code, request);
  }

  absl::StatusOr<int64_t> Split(const StopFlag& /*stop*/) const override {
    return Tableau::ChainsOf(tries_, dimension_);
  }

 private:
  absl::Status Run(Crew& crew, Partial& partial) const override {
    QCLIFT_ASSIGN_OR_RETURN(const auto start, code_.tableau(crew.stop()));
    if (start->dimension() != dimension_) return MalformedResult("a rank");
    const std::vector<int> word = start->Search(tries_, seed_, crew);
    partial.mutable_ones()->Add(word.begin(), word.end());
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    if (!IsCodeword(code_.graph(), OnesOf(partial))) return MalformedResult("a codeword");
    if (total.ones().empty() || partial.ones_size() < total.ones_size()) total.Swap(&partial);
    return absl::OkStatus();
  }

  const EliminatedCode code_;
  const int dimension_;
  const int64_t tries_;
  const uint64_t seed_;
};

class WindowTask final : public TaskOf<v1::WindowTask, v1::Words> {
 public:
  WindowTask(const Code& code, const Request& request)
      : code_(code, request.code()),
        round_{request.window(), request.rows(), request.most_weight()} {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(const Code code, FromWire(request.code()));
    return std::make_unique<WindowTask>(code, request);
  }

  absl::StatusOr<int64_t> Split(const StopFlag& stop) const override {
    return PiecesOfADryRun(stop);
  }

 private:
  absl::Status Run(Crew& crew, Partial& partial) const override {
    QCLIFT_ASSIGN_OR_RETURN(const auto windows, code_.windows(crew.stop()));
    if (!windows->Has(round_)) return BadInput("the code has no such window");
    for (const ShiftOrbit& orbit : windows->Sum(round_, crew).lightest) {
      partial.add_words()->mutable_ones()->Add(orbit.least.begin(), orbit.least.end());
    }
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    for (v1::Word& word : *partial.mutable_words()) {
      if (!IsCodeword(code_.graph(), OnesOf(word))) return MalformedResult("a codeword");
      const int least = total.words().empty() ? word.ones_size() : total.words(0).ones_size();
      if (word.ones_size() < least) total.clear_words();
      if (word.ones_size() <= least) total.add_words()->Swap(&word);
    }
    return absl::OkStatus();
  }

  const EliminatedCode code_;
  const WindowSearch::Round round_;
};

WordsMet WordsMetIn(const v1::WordsMet& wire) {
  return {wire.steps(), {wire.by_pairs().begin(), wire.by_pairs().end()}, OnesOf(wire.first())};
}

class WordTreeTask final : public TaskOf<v1::WordTreeTask, v1::WordsMet> {
 public:
  WordTreeTask(const Code& code, const Request& request)
      : graph_(code), weight_(request.weight()), is_one_piece_(request.is_one_piece()) {}

  static absl::StatusOr<std::unique_ptr<AnyTask>> Make(const Request& request) {
    QCLIFT_ASSIGN_OR_RETURN(const Code code, FromWire(request.code()));
    if (request.weight() < 2 || request.weight() > code.length()) {
      return BadInput("no tree has words of weight {}", request.weight());
    }
    return std::make_unique<WordTreeTask>(code, request);
  }

  absl::StatusOr<int64_t> Split(const StopFlag& stop) const override {
    if (is_one_piece_) return 1;
    QCLIFT_ASSIGN_OR_RETURN(const auto cut, Cut(stop));
    return std::max<int64_t>(1, cut->pieces);
  }

 private:
  absl::StatusOr<std::shared_ptr<const TreeCut>> Cut(const StopFlag& stop) const {
    return cut_.Get(weight_, [&]() -> absl::StatusOr<TreeCut> {
      const TreeCut cut = CutWordTree(graph_, weight_, stop);
      if (stop.raised()) return SearchStopped();
      return cut;
    });
  }

  static void Write(const WordsMet& met, Partial& wire) {
    wire.Clear();
    wire.set_steps(met.steps);
    wire.mutable_by_pairs()->insert(met.by_pairs.begin(), met.by_pairs.end());
    wire.mutable_first()->mutable_ones()->Add(met.first.begin(), met.first.end());
  }

  absl::Status Run(Crew& crew, Partial& partial) const override {
    QCLIFT_ASSIGN_OR_RETURN(const auto cut, Cut(crew.stop()));
    Crew alone(1, nullptr, crew.stop());
    Write(
        WalkWordTree(graph_, weight_, WantedWords::kEveryWord, *cut, is_one_piece_ ? alone : crew),
        partial);
    return absl::OkStatus();
  }

  absl::Status Merge(Pieces /*pieces*/, Partial& partial, Partial& total) const override {
    const WordsMet more = WordsMetIn(partial);
    WordsMet sum = WordsMetIn(total);
    const auto fits = [&](const auto& of_pairs) {
      const auto [pairs, met] = of_pairs;
      return pairs >= 1 && pairs <= weight_ && met >= 1 &&
             met <= (INT64_MAX / weight_ / graph_.lift()) - sum.by_pairs[pairs];
    };
    const bool has_its_word =
        more.by_pairs.empty() ? more.first.empty()
                              : std::ssize(more.first) == weight_ && IsCodeword(graph_, more.first);
    if (!has_its_word || !std::ranges::all_of(more.by_pairs, fits) || more.steps < 0 ||
        more.steps > (INT64_MAX / 2) - sum.steps) {
      return MalformedResult("codewords");
    }
    Write(sum += more, total);
    return absl::OkStatus();
  }

  const TannerGraph graph_;
  const int weight_;
  const bool is_one_piece_;
  mutable Recent<int, TreeCut, 1> cut_;
};

}  // namespace

WordTasks::WordTasks(const Code& code, const TannerGraph& graph, std::optional<int> dimension,
                     Stage stage)
    : WordSearches(graph, 1, stage.stop),
      code_(code),
      dimension_(dimension),
      stage_(std::move(stage)),
      name_(stage_.name) {}

template <class Task>
TaskResult<typename Task::Partial> WordTasks::Run(typename Task::Request request) {
  if (!status_.ok()) return {};
  *request.mutable_code() = ToWire(code_);
  auto result = stage_.Run<Task>(request);
  status_ = result.status();
  if (!status_.ok()) return {};
  return *std::move(result);
}

std::optional<int> WordTasks::Dimension() {
  if (!dimension_) dimension_ = WordSearches::Dimension();
  return dimension_;
}

void WordTasks::Note(const DistanceBounds& known) {
  const std::string most =
      known.word.empty() ? "" : fmt::format(" and at most {}", known.word.size());
  stage_.name = fmt::format("{0} at least {1}{2}, weight {1}", name_, known.at_least, most);
}

WordCount WordTasks::Grow(int weight, WantedWords wanted, int64_t& steps) {
  // These are the bits without checks, and need no search.
  if (weight == 1) return WordSearches::Grow(weight, wanted, steps);
  // Each unit walks the top of the tree, which is most of a small one.
  constexpr int64_t kStepsWorthSharing = 10'000'000;
  v1::WordTreeTask task;
  task.set_weight(weight);
  task.set_is_one_piece(steps < kStepsWorthSharing);
  const auto result = Run<WordTreeTask>(std::move(task));
  return WordsMetIn(result.total).Count(graph(), result.is_complete, steps);
}

WindowSearch::Sums WordTasks::Sum(const WindowSearch& /*windows*/, WindowSearch::Round round) {
  v1::WindowTask task;
  task.set_window(round.window);
  task.set_rows(round.rows);
  task.set_most_weight(round.most_weight);
  const auto result = Run<WindowTask>(std::move(task));
  WindowSearch::Sums sums{.complete = result.is_complete};
  for (const v1::Word& word : result.total.words()) {
    sums.Offer(ShiftOrbitOf(OnesOf(word), code_.lift));
  }
  return sums;
}

std::vector<int> WordTasks::Guess(int64_t tries, uint64_t seed) {
  // A chain that is stopped is lost. So if the chains are long, a much shorter search goes first,
  // whose word serves only if this one is stopped.
  constexpr int64_t kWorkOfAShortChain = 200'000'000;
  constexpr int kShorter = 16;
  const bool is_long = tries / Tableau::ChainsOf(tries, *dimension_) >
                       kWorkOfAShortChain / Tableau::WorkOfOneTry(graph(), *dimension_);
  std::vector<int> earlier = is_long ? Guess(1 + (tries / kShorter), seed) : std::vector<int>();
  v1::LightWordTask task;
  task.set_dimension(*dimension_);
  task.set_tries(tries);
  task.set_seed(seed);
  const auto result = Run<LightWordTask>(std::move(task));
  std::vector<int> word = OnesOf(result.total);
  if (!result.is_complete) KeepLighter(std::move(earlier), word);
  return word;
}

Kinds DistanceKinds() {
  return {TaskKind<LightWordTask>(), TaskKind<WindowTask>(), TaskKind<WordTreeTask>()};
}

}  // namespace qclift
