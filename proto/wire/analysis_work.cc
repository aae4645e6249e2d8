#include "proto/wire/analysis_work.h"

#include <algorithm>
#include <utility>

#include "common/support/limits.h"
#include "proto/wire/convert.h"
#include "proto/wire/convert_simulation.h"

namespace qclift {
namespace {

void WriteCycles(const CycleCount& cycles, v1::CycleCount& wire) {
  wire.set_length(cycles.length);
  wire.set_count(cycles.count);
  wire.mutable_by_ace()->insert(cycles.by_ace.begin(), cycles.by_ace.end());
  wire.mutable_through_variable()->Add(cycles.through_variable.begin(),
                                       cycles.through_variable.end());
  wire.mutable_through_check()->Add(cycles.through_check.begin(), cycles.through_check.end());
  wire.mutable_through_edge()->Add(cycles.through_edge.begin(), cycles.through_edge.end());
}

absl::StatusOr<CycleCount> ReadCycles(const v1::CycleCount& wire, const Code& code) {
  if (wire.through_variable_size() != code.block_columns ||
      wire.through_check_size() != code.block_rows ||
      wire.through_edge_size() != std::ssize(code.circulants)) {
    return BadInput("a count of cycles does not fit the code");
  }
  return CycleCount{wire.length(),
                    wire.count(),
                    {wire.by_ace().begin(), wire.by_ace().end()},
                    {wire.through_variable().begin(), wire.through_variable().end()},
                    {wire.through_check().begin(), wire.through_check().end()},
                    {wire.through_edge().begin(), wire.through_edge().end()}};
}

}  // namespace

v1::SetClass ToWire(SetClass set_class) {
  v1::SetClass wire;
  wire.set_a(set_class.a);
  wire.set_b(set_class.b);
  return wire;
}

WireOrbits ToWire(const std::vector<SetOrbit>& orbits) {
  WireOrbits wire;
  for (const SetOrbit& orbit : orbits) {
    v1::SetOrbit& added = *wire.Add();
    added.set_a(orbit.set_class.a);
    added.set_b(orbit.set_class.b);
    added.mutable_variables()->Add(orbit.variables.begin(), orbit.variables.end());
    added.set_size(orbit.size);
    added.set_absorption(static_cast<int>(orbit.absorption));
  }
  return wire;
}

absl::StatusOr<std::vector<SetOrbit>> FromWire(const WireOrbits& orbits, const Code& code) {
  const auto is_bit = [length = code.length()](int bit) { return bit >= 0 && bit < length; };
  std::vector<SetOrbit> read;
  for (const v1::SetOrbit& orbit : orbits) {
    if (orbit.variables().empty() || !std::ranges::all_of(orbit.variables(), is_bit) ||
        orbit.size() < 1 || orbit.size() > code.lift || orbit.absorption() < 0 ||
        orbit.absorption() > static_cast<int>(Absorption::kFully)) {
      return BadInput("a set does not fit the code");
    }
    read.push_back({{orbit.a(), orbit.b()},
                    {orbit.variables().begin(), orbit.variables().end()},
                    orbit.size(),
                    static_cast<Absorption>(orbit.absorption())});
  }
  return read;
}

v1::Census ToWire(const Census& census) {
  v1::Census wire;
  const auto add = [&](SetClass set_class, const SetCount& count) {
    v1::Census::Count* added = wire.add_counts();
    *added->mutable_set_class() = ToWire(set_class);
    added->set_sets(count.sets);
    added->set_absorbing(count.absorbing);
    added->set_fully_absorbing(count.fully_absorbing);
    added->set_with_punctured(count.with_punctured);
    return added;
  };
  for (const auto& [set_class, count] : census.classes) add(set_class, count);
  for (const auto& [set_class, counts] : census.structures) {
    for (const auto& [id, count] : counts) add(set_class, count)->set_structure(id);
  }
  *wire.mutable_orbits() = ToWire(census.orbits);
  wire.set_with_leaves(census.with_leaves);
  return wire;
}

absl::StatusOr<Census> FromWire(const v1::Census& census, const Code& code) {
  Census read{.with_leaves = census.with_leaves()};
  for (const v1::Census::Count& count : census.counts()) {
    const SetClass set_class = FromWire(count.set_class());
    (count.has_structure() ? read.structures[set_class][count.structure()]
                           : read.classes[set_class]) +=
        {count.sets(), count.absorbing(), count.fully_absorbing(), count.with_punctured()};
  }
  QCLIFT_ASSIGN_OR_RETURN(read.orbits, FromWire(census.orbits(), code));
  return read;
}

v1::CodeFile ToWire(const Code& code, const std::string& file) {
  v1::CodeFile wire;
  *wire.mutable_code() = ToWire(code);
  wire.set_file(file);
  return wire;
}

absl::StatusOr<Code> FromWire(const v1::CodeFile& file) {
  QCLIFT_ASSIGN_OR_RETURN(Code code, FromWire(file.code()));
  if (std::max(code.block_rows, code.block_columns) > kMaxCodeLength / code.lift ||
      std::ssize(code.circulants) > kMaxCodeEdges / code.lift) {
    return PastLimit("a code is limited to {} bits, as many checks, and {} ones", kMaxCodeLength,
                     kMaxCodeEdges);
  }
  return code;
}

v1::AnalysisRequest ToWire(const AnalysisRequest& request) {
  v1::AnalysisRequest wire;
  wire.set_longest_cycle(request.longest_cycle);
  wire.set_needs_cycles(request.needs_cycles);
  *wire.mutable_census() = ToWire(request.census.range);
  wire.set_by_structure(request.census.by_structure);
  wire.set_keep_sets(request.census.keep_sets);
  wire.set_with_leaves(request.census.with_leaves);
  wire.set_distance(request.distance);
  wire.set_tries(request.tries);
  wire.set_seed(request.seed);
  wire.set_exact_distance(request.exact_distance);
  wire.set_threshold(request.threshold);
  return wire;
}

absl::StatusOr<AnalysisRequest> FromWire(const v1::AnalysisRequest& request) {
  const int longest = request.longest_cycle();
  if ((longest != 0 && (longest < 4 || longest > kMaxCycleLength)) || request.tries() < 0 ||
      request.tries() > INT64_MAX / 2) {
    return BadInput(
        "an analysis counts cycles up to a length from 4 to {}, and makes 0 to {} tries",
        kMaxCycleLength, INT64_MAX / 2);
  }
  if (request.with_leaves() && request.by_structure()) {
    return BadInput("sets with leaves cannot be counted by structure");
  }
  QCLIFT_ASSIGN_OR_RETURN(Target range, FromWire(request.census()));
  return AnalysisRequest{.longest_cycle = longest,
                         .census = {.range = std::move(range),
                                    .by_structure = request.by_structure(),
                                    .keep_sets = request.keep_sets(),
                                    .with_leaves = request.with_leaves()},
                         .distance = request.distance(),
                         .tries = request.tries(),
                         .seed = request.seed(),
                         .exact_distance = request.exact_distance(),
                         .threshold = request.threshold(),
                         .needs_cycles = request.needs_cycles()};
}

v1::Analysis ToWire(const Analysis& analysis, const std::string& file) {
  v1::Analysis wire;
  *wire.mutable_code() = ToWire(analysis.code, file);
  if (analysis.rank) wire.set_rank(*analysis.rank);
  wire.set_components(analysis.components);
  wire.mutable_variables_of_degree()->insert(analysis.variables_of_degree.begin(),
                                             analysis.variables_of_degree.end());
  wire.mutable_checks_of_degree()->insert(analysis.checks_of_degree.begin(),
                                          analysis.checks_of_degree.end());
  if (analysis.girth || analysis.has_no_cycle) wire.set_girth(analysis.girth.value_or(0));
  wire.mutable_local_girths()->Add(analysis.local_girths.begin(), analysis.local_girths.end());
  if (analysis.mean_check_girth) wire.set_mean_check_girth(*analysis.mean_check_girth);
  if (analysis.mean_edge_girth) wire.set_mean_edge_girth(*analysis.mean_edge_girth);
  for (const CycleCount& cycles : analysis.cycles) WriteCycles(cycles, *wire.add_cycles());
  if (analysis.census) *wire.mutable_census() = ToWire(*analysis.census);
  if (const auto& word = analysis.codeword) {
    wire.mutable_codeword()->mutable_ones()->Add(word->begin(), word->end());
  }
  if (analysis.distance_at_least) wire.set_distance_at_least(*analysis.distance_at_least);
  if (analysis.lightest_words) wire.set_lightest_words(*analysis.lightest_words);
  if (analysis.threshold_sigma) {
    wire.mutable_threshold()->set_sigma(*analysis.threshold_sigma);
    wire.mutable_threshold()->set_ebn0(*analysis.threshold_ebn0);
  }
  for (const std::string& note : analysis.notes) wire.add_notes(note);
  wire.set_cut_short(analysis.cut_short);
  return wire;
}

absl::StatusOr<NamedAnalysis> FromWire(const v1::Analysis& wire) {
  Analysis read;
  QCLIFT_ASSIGN_OR_RETURN(read.code, FromWire(wire.code()));
  if (wire.has_rank()) read.rank = wire.rank();
  read.components = wire.components();
  read.variables_of_degree = {wire.variables_of_degree().begin(), wire.variables_of_degree().end()};
  read.checks_of_degree = {wire.checks_of_degree().begin(), wire.checks_of_degree().end()};
  if (wire.girth() > 0) read.girth = wire.girth();
  read.has_no_cycle = wire.has_girth() && !read.girth;
  read.local_girths.assign(wire.local_girths().begin(), wire.local_girths().end());
  if (wire.has_mean_check_girth()) read.mean_check_girth = wire.mean_check_girth();
  if (wire.has_mean_edge_girth()) read.mean_edge_girth = wire.mean_edge_girth();
  for (const v1::CycleCount& cycles : wire.cycles()) {
    QCLIFT_ASSIGN_OR_RETURN(read.cycles.emplace_back(), ReadCycles(cycles, read.code));
  }
  if (wire.has_census()) {
    QCLIFT_ASSIGN_OR_RETURN(read.census, FromWire(wire.census(), read.code));
  }
  if (wire.has_codeword()) {
    read.codeword.emplace(wire.codeword().ones().begin(), wire.codeword().ones().end());
  }
  if (wire.has_distance_at_least()) read.distance_at_least = wire.distance_at_least();
  if (wire.has_lightest_words()) read.lightest_words = wire.lightest_words();
  if (wire.has_threshold()) {
    read.threshold_sigma = wire.threshold().sigma();
    read.threshold_ebn0 = wire.threshold().ebn0();
  }
  read.notes.assign(wire.notes().begin(), wire.notes().end());
  read.cut_short = wire.cut_short();
  return NamedAnalysis{wire.code().file(), std::move(read)};
}

}  // namespace qclift
