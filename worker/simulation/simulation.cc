#include "worker/simulation/simulation.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "common/channel/decoding/decoder.h"
#include "common/support/clock.h"
#include "common/support/crew.h"

namespace qclift {

ErrorCount Simulate(const Experiment& experiment, ErrorCounter::Limits limits, int threads,
                    const std::function<bool(const ErrorCount&)>& go_on) {
  // The blocks in hand are lost at the end, so they stay short beside the time so far.
  constexpr double kShortestBlock = 0.02;
  constexpr double kShareForABlock = 0.02;
  const Clock::time_point start = Clock::now();
  const TannerGraph graph(experiment.code);
  std::mutex mutex;
  ErrorCounter counter({}, limits, experiment.decoder);
  StopFlag stop;
  Crew crew(threads, [&](double /*share*/) {
    const std::scoped_lock lock(mutex);
    if (go_on && !go_on(counter.count())) stop.Raise();
  });
  crew.Run(0, [&](int /*thread*/) {
    const std::unique_ptr<Decoder> decoder = Decoder::Make(experiment, graph);
    std::optional<ErrorCounter::Block> block;
    Clock::time_point lent;
    for (std::optional<std::vector<Failure>> failures; !stop.raised();
         failures = decoder->Run(block->first, block->count, stop)) {
      const std::scoped_lock lock(mutex);
      if (failures) {
        counter.Settle(*block, *std::move(failures));
        counter.Pace(*block, SecondsSince(lent),
                     std::max(kShortestBlock, kShareForABlock * SecondsSince(start)));
      }
      if (counter.done()) stop.Raise();
      block = counter.Lend(threads);
      lent = Clock::now();
      if (!block) break;
    }
  });
  return counter.count();
}

}  // namespace qclift
