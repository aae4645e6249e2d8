#include "client/cli/experiments.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <utility>

#include "client/cli/code_files.h"
#include "client/cli/options.h"
#include "client/output/terminal.h"
#include "common/support/text.h"

namespace qclift {
namespace {

// "3", "2,2.5,4" or "2:0.5:6".
absl::StatusOr<std::vector<double>> ReadSweep(const Arguments& arguments, const std::string& key,
                                              double least, double most) {
  constexpr size_t kMostPoints = 200;
  const std::string text = arguments.Text(key);
  std::vector<double> values;
  for (const std::string_view part : Split(text, ",")) {
    const std::vector<std::string_view> numbers = Split(part, ":");
    const double first = ParseReal(numbers.front()).value_or(NAN);
    const double last = ParseReal(numbers.back()).value_or(NAN);
    const double step = numbers.size() == 3 ? ParseReal(numbers[1]).value_or(0) : 1;
    const double steps = ((last - first) / step) + 1e-9;
    const bool fits = first >= least && first <= most && last >= least && last <= most &&
                      steps >= 0 && steps + static_cast<double>(values.size()) < kMostPoints;
    if (numbers.size() > 3 || !fits) {
      return BadInput(
          "{} takes up to {} values from {} to {}, as a list or as FIRST:STEP:LAST; not {}", key,
          kMostPoints, least, most, Quoted(text));
    }
    for (int i = 0; i <= steps; ++i) {
      values.push_back(std::round((first + (i * step)) * 1e12) / 1e12);
    }
  }
  return values;
}

absl::StatusOr<DecoderSettings> ReadLpDecoder(LpMethod method, const Arguments& arguments) {
  for (const char* option : {"--schedule", "--iterations"}) {
    if (arguments.Has(option)) {
      return BadInput("{} is not for LP decoders, whose budget is --rounds", option);
    }
  }
  DecoderSettings decoder{.lp = method};
  QCLIFT_ASSIGN_OR_RETURN(decoder.rounds, arguments.SmallInteger("--rounds", 1, kMaxIterations));
  return decoder;
}

absl::Status ReadChannel(const Arguments& arguments, Experiment& experiment) {
  QCLIFT_ASSIGN_OR_RETURN(const int channel,
                          arguments.Choice("--channel", {"awgn", "bsc", "rician", "bec"}));
  experiment.channel = static_cast<Channel>(channel);
  if (!arguments.Has("--channel") && arguments.Has("--crossover")) {
    experiment.channel = Channel::kBsc;
  }
  if (!arguments.Has("--channel") && arguments.Has("--erasure")) experiment.channel = Channel::kBec;
  if (experiment.channel == Channel::kBec) {
    if (!arguments.Has("--erasure") || arguments.Has("--ebn0")) {
      return BadInput("the erasure channel takes --erasure, such as 0.3:0.02:0.44, and no --ebn0");
    }
    if (experiment.decoder.lp != LpMethod::kNone) {
      return BadInput("LP decoders are not for the erasure channel; leave out --decoder");
    }
    if (arguments.Has("--decoder")) {
      Remark("--decoder changes nothing here: on the erasure channel, each of them peels");
    }
  } else if (arguments.Has("--erasure")) {
    return BadInput("--erasure is for --channel bec");
  } else if (arguments.Has("--ebn0") == arguments.Has("--crossover")) {
    return BadInput("give either --ebn0, such as 2:0.5:6, or --crossover");
  }
  if (arguments.Has("--crossover") && experiment.channel != Channel::kBsc) {
    return BadInput("--crossover is for --channel bsc");
  }
  if (experiment.channel != Channel::kBsc && experiment.decoder.RoundsTheSignalAway()) {
    return BadInput(
        "with {} bits, --clip must be below {}, or even a bit without noise is rounded to 0",
        experiment.decoder.bits, 2 * experiment.decoder.top_level());
  }
  if (experiment.channel == Channel::kRician) {
    QCLIFT_ASSIGN_OR_RETURN(experiment.rician_k, arguments.Real("--k-factor", 0, 1e6));
  } else if (arguments.Has("--k-factor")) {
    return BadInput("--k-factor is for --channel rician");
  }
  return absl::OkStatus();
}

}  // namespace

std::vector<Option> DecoderOptions() {
  return {{"--decoder", "NAME",
           "spa, min-sum, normalised, offset, quantised; lp, acg-alp, ialp or halp", "spa"},
          {"--schedule", "NAME", "flooding or layered", "flooding"},
          {"--iterations", "I", "At most so many", "50"},
          {"--rounds", "R", "ACG-ALP, IALP and HALP: at most so many rounds of cuts", "200"},
          Option{"--scale", "X", "Normalised: the factor on each check's messages", "0.75"}.NotWith(
              {"--erasure"}),
          Option{"--offset", "X", "Offset: taken off each check's log-likelihood ratios", "0.5"}
              .NotWith({"--erasure"}),
          Option{"--bits", "Q", "Quantised: the bits of a message", "5"}.NotWith({"--erasure"}),
          Option{"--clip", "X",
                 "Quantised: the received amplitude of the largest level; 1 with 2 bits", "2"}
              .NotWith({"--erasure"})};
}

absl::StatusOr<DecoderSettings> ReadDecoder(const Arguments& arguments) {
  const std::string name =
      ReplaceAll(ReplaceAll(arguments.Text("--decoder"), "ized", "ised"), "sum-product", "spa");
  constexpr std::array<std::pair<const char*, const char*>, 4> kOwnOptions = {
      {{"--scale", "normalised"},
       {"--offset", "offset"},
       {"--bits", "quantised"},
       {"--clip", "quantised"}}};
  constexpr std::array<std::string_view, 4> kLpNames = {"lp", "acg-alp", "ialp", "halp"};
  const auto* const lp_name = std::ranges::find(kLpNames, name);
  const auto lp = lp_name == kLpNames.end()
                      ? LpMethod::kNone
                      : static_cast<LpMethod>(1 + (lp_name - kLpNames.begin()));
  if (name != "spa" && name != "min-sum" && lp == LpMethod::kNone &&
      std::ranges::none_of(kOwnOptions, [&](const auto& own) { return name == own.second; })) {
    return BadInput(
        "--decoder takes one of spa, min-sum, normalised, offset, quantised, lp, acg-alp, ialp, "
        "halp, not {}",
        Quoted(name));
  }
  for (const auto& [option, owner] : kOwnOptions) {
    if (arguments.Has(option) && name != owner) {
      return BadInput("{} is for --decoder {}", option, owner);
    }
  }
  if (arguments.Has("--rounds") && (lp == LpMethod::kNone || lp == LpMethod::kPlain)) {
    return BadInput("--rounds is for --decoder acg-alp, ialp and halp");
  }
  if (lp != LpMethod::kNone) return ReadLpDecoder(lp, arguments);
  DecoderSettings decoder{.sum_product = name == "spa"};
  if (name == "normalised") {
    QCLIFT_ASSIGN_OR_RETURN(decoder.scale, arguments.Real("--scale", 0.01, 1));
  } else if (name == "offset") {
    QCLIFT_ASSIGN_OR_RETURN(decoder.offset, arguments.Real("--offset", 0, 100));
  } else if (name == "quantised") {
    QCLIFT_ASSIGN_OR_RETURN(decoder.bits, arguments.SmallInteger("--bits", 2, 14));
    QCLIFT_ASSIGN_OR_RETURN(decoder.clip, arguments.Real("--clip", 0.01, 100));
    // A level is by default no wider than the amplitude that is sent.
    if (!arguments.Has("--clip")) {
      decoder.clip = std::min<double>(decoder.clip, decoder.top_level());
    }
  }
  QCLIFT_ASSIGN_OR_RETURN(const int schedule,
                          arguments.Choice("--schedule", {"flooding", "layered"}));
  decoder.layered = schedule == 1;
  QCLIFT_ASSIGN_OR_RETURN(decoder.iterations,
                          arguments.SmallInteger("--iterations", 1, kMaxIterations));
  return decoder;
}

std::vector<Option> ExperimentOptions() {
  std::vector<Option> options = {
      {"--ebn0", "DB", "Eb/N0, such as 3 or 2,3.5 or 2:0.5:6"},
      {"--channel", "NAME", "awgn, bsc, rician or bec", "awgn"},
      {"--crossover", "P", "For the BSC, in place of --ebn0"},
      {"--erasure", "P", "For the erasure channel, bec, in place of --ebn0"},
      {"--k-factor", "K", "Rician: the direct path's power over the others'; 0 is Rayleigh", "4"}};
  for (const Option& option : DecoderOptions()) options.push_back(option);
  options.push_back(
      {"--count", "BITS", "The bits whose errors count: information or all", "information"});
  options.push_back(SeedOption());
  return options;
}

absl::StatusOr<CurvePlan> ReadCurvePlan(const std::string& path, const Arguments& arguments) {
  CurvePlan plan{.file = path};
  Experiment& experiment = plan.experiment;
  QCLIFT_ASSIGN_OR_RETURN(experiment.decoder, ReadDecoder(arguments));
  QCLIFT_RETURN_IF_ERROR(ReadChannel(arguments, experiment));
  QCLIFT_ASSIGN_OR_RETURN(experiment.seed, ReadSeed(arguments));
  QCLIFT_ASSIGN_OR_RETURN(const int count, arguments.Choice("--count", {"information", "all"}));
  plan.counts_information = count == 0;
  if (experiment.channel == Channel::kBec) {
    QCLIFT_ASSIGN_OR_RETURN(plan.erasures, ReadSweep(arguments, "--erasure", 0, 1));
  } else if (arguments.Has("--ebn0")) {
    QCLIFT_ASSIGN_OR_RETURN(plan.ebn0s, ReadSweep(arguments, "--ebn0", -20, 40));
  } else {
    QCLIFT_ASSIGN_OR_RETURN(plan.crossovers, ReadSweep(arguments, "--crossover", 1e-9, 0.49));
  }
  QCLIFT_ASSIGN_OR_RETURN(experiment.code, ReadCode(path, arguments));
  QCLIFT_RETURN_IF_ERROR(Within(Printable(path), Validate(experiment)));
  return plan;
}

}  // namespace qclift
