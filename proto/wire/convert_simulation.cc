#include "proto/wire/convert_simulation.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace qclift {
namespace {

void SetInformation(const Experiment& experiment, v1::Experiment& wire) {
  const std::vector<bool>& bits = experiment.information;
  if (bits.empty()) return;
  wire.set_information_bits(experiment.CountedBits());
  bool carries = true;
  for (auto first = bits.begin(); first != bits.end(); carries = !carries) {
    const auto end = std::find(first, bits.end(), !carries);
    wire.mutable_code()->add_information(static_cast<int>(end - first));
    first = end;
  }
}

// The experiment's code is valid.
absl::Status ReadInformation(const v1::Experiment& wire, Experiment& experiment) {
  if (wire.information_bits() == 0 && wire.code().information().empty()) return absl::OkStatus();
  std::vector<bool>& bits = experiment.information;
  const int length = experiment.code.length();
  absl::Status misfit = BadInput("the information bits do not fit the code");
  bool carries = true;
  for (const int run : wire.code().information()) {
    if (run < 0 || run > length - std::ssize(bits)) return misfit;
    bits.insert(bits.end(), run, std::exchange(carries, !carries));
  }
  if (std::ssize(bits) != length || wire.information_bits() < 1 ||
      experiment.CountedBits() != wire.information_bits()) {
    return misfit;
  }
  return absl::OkStatus();
}

}  // namespace

v1::Code ToWire(const Code& code) {
  v1::Code wire;
  wire.set_lift(code.lift);
  wire.set_block_rows(code.block_rows);
  wire.set_block_columns(code.block_columns);
  for (const auto [row, column, shift] : code.circulants) {
    for (const int number : {row, column, shift}) wire.add_circulants(number);
  }
  for (const bool punctured : code.punctured) wire.add_punctured(punctured);
  return wire;
}

absl::StatusOr<Code> FromWire(const v1::Code& code) {
  if (code.circulants_size() % 3 != 0) return BadInput("the code is malformed");
  Code read{code.lift(), code.block_rows(), code.block_columns()};
  read.punctured.assign(code.punctured().begin(), code.punctured().end());
  for (int at = 0; at < code.circulants_size(); at += 3) {
    read.circulants.push_back(
        {code.circulants(at), code.circulants(at + 1), code.circulants(at + 2)});
  }
  QCLIFT_RETURN_IF_ERROR(CheckCirculants(read));
  return read;
}

v1::Reshifting ToWire(const Reshifting& request) {
  v1::Reshifting wire;
  *wire.mutable_code() = ToWire(request.code);
  for (const bool free : request.free) wire.add_free(free);
  wire.set_odd_check(request.harm.odd_check);
  wire.set_falloff(request.harm.falloff);
  wire.set_cycle_share(request.cycle_share);
  wire.set_seed(request.seed);
  wire.set_steps(request.steps);
  return wire;
}

absl::StatusOr<Reshifting> FromWire(const v1::Reshifting& request) {
  QCLIFT_ASSIGN_OR_RETURN(Code code, FromWire(request.code()));
  Reshifting read{std::move(code),
                  {request.free().begin(), request.free().end()},
                  {request.odd_check(), request.falloff()},
                  request.cycle_share(),
                  request.seed(),
                  request.steps()};
  QCLIFT_RETURN_IF_ERROR(Validate(read));
  return read;
}

v1::Experiment ToWire(const Experiment& experiment) {
  v1::Experiment wire;
  *wire.mutable_code() = ToWire(experiment.code);
  const DecoderSettings& decoder = experiment.decoder;
  wire.set_sum_product(decoder.sum_product);
  wire.set_scale(decoder.scale);
  wire.set_offset(decoder.offset);
  wire.set_bits(decoder.bits);
  wire.set_clip(decoder.clip);
  wire.set_layered(decoder.layered);
  wire.set_iterations(decoder.iterations);
  wire.set_channel(static_cast<v1::Experiment::Channel>(experiment.channel));
  wire.set_rician_k(experiment.rician_k);
  wire.set_sigma(experiment.sigma);
  wire.set_seed(experiment.seed);
  wire.set_decoder_revision(DecoderRevision(experiment));
  wire.set_erasure(experiment.erasure);
  wire.set_lp(static_cast<v1::Experiment::LpMethod>(decoder.lp));
  if (decoder.lp != LpMethod::kNone) wire.set_rounds(decoder.rounds);
  SetInformation(experiment, wire);
  return wire;
}

absl::StatusOr<Experiment> FromWire(const v1::Experiment& experiment) {
  if (!v1::Experiment::Channel_IsValid(experiment.channel()) ||
      !v1::Experiment::LpMethod_IsValid(experiment.lp())) {
    return BadInput("the channel or the decoder is malformed");
  }
  QCLIFT_ASSIGN_OR_RETURN(Code code, FromWire(experiment.code()));
  Experiment read{std::move(code),
                  {experiment.sum_product(), experiment.scale(), experiment.offset(),
                   experiment.bits(), experiment.clip(), experiment.layered(),
                   experiment.iterations(), static_cast<LpMethod>(experiment.lp())},
                  static_cast<Channel>(experiment.channel()),
                  experiment.rician_k(),
                  experiment.sigma(),
                  experiment.seed(),
                  experiment.erasure()};
  if (read.decoder.lp != LpMethod::kNone) read.decoder.rounds = experiment.rounds();
  QCLIFT_RETURN_IF_ERROR(Validate(read));
  QCLIFT_RETURN_IF_ERROR(ReadInformation(experiment, read));
  if (experiment.decoder_revision() > DecoderRevision(read)) {
    return BadInput(
        "this release is older than the sender's, and lacks that revision of the decoder");
  }
  return read;
}

v1::ErrorCount ToWire(const ErrorCount& count) {
  v1::ErrorCount wire;
  wire.set_frames(count.frames);
  wire.set_frame_errors(count.frame_errors);
  wire.set_bit_errors(count.bit_errors);
  wire.set_bit_errors_squared(count.bit_errors_squared);
  wire.set_ml_errors(count.ml_errors);
  for (const auto& [ending, times] : count.endings) {
    v1::ErrorCount::Ending& added = *wire.add_endings();
    added.set_a(ending.a);
    added.set_b(ending.b);
    added.set_is_lets(ending.is_lets);
    added.set_count(times);
  }
  return wire;
}

absl::Status CheckCount(const v1::ErrorCount& count) {
  if (count.frame_errors() >= 0 && count.frame_errors() <= count.frames() &&
      count.bit_errors() >= count.frame_errors()) {
    return absl::OkStatus();
  }
  return BadInput("its errors do not fit its frames");
}

ErrorCount FromWire(const v1::ErrorCount& count) {
  ErrorCount read{
      count.frames(),   count.frame_errors(), count.bit_errors(), count.bit_errors_squared(), {},
      count.ml_errors()};
  for (const v1::ErrorCount::Ending& ending : count.endings()) {
    read.endings[{ending.a(), ending.b(), ending.is_lets()}] = ending.count();
  }
  return read;
}

}  // namespace qclift
