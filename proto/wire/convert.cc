#include "proto/wire/convert.h"

#include <algorithm>
#include <vector>

#include "common/problem/family.h"
#include "common/problem/parse.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

using WireClasses = google::protobuf::RepeatedPtrField<v1::SetClass>;

void Write(const std::set<SetClass>& classes, WireClasses& wire) {
  for (const auto [a, b] : classes) {
    v1::SetClass& added = *wire.Add();
    added.set_a(a);
    added.set_b(b);
  }
}

absl::Status Read(const WireClasses& wire, std::set<SetClass>& classes) {
  for (const v1::SetClass& set_class : wire) {
    QCLIFT_RETURN_IF_ERROR(ValidateSetClass(set_class.a(), set_class.b()));
    classes.insert({set_class.a(), set_class.b()});
  }
  return absl::OkStatus();
}

using WireEntries = google::protobuf::RepeatedField<int32_t>;

void WriteLayers(const std::vector<int>& all, int64_t blocks, WireEntries& first,
                 WireEntries& more) {
  const auto split = all.begin() + std::clamp<int64_t>(blocks, 0, std::ssize(all));
  first.Add(all.begin(), split);
  more.Add(split, all.end());
}

std::vector<int> ReadLayers(const WireEntries& first, const WireEntries& more) {
  std::vector<int> all(first.begin(), first.end());
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

}  // namespace

v1::Base ToWire(const Base& base) {
  v1::Base wire;
  wire.set_rows(base.rows);
  wire.set_columns(base.columns);
  WriteLayers(base.entries, int64_t{base.rows} * base.columns, *wire.mutable_entries(),
              *wire.mutable_more_entries());
  return wire;
}

Base FromWire(const v1::Base& base) {
  return Base::Of(base.rows(), base.columns(), ReadLayers(base.entries(), base.more_entries()));
}

v1::Target ToWire(const Target& target) {
  v1::Target wire;
  Write(target.ranges, *wire.mutable_ranges());
  Write(target.classes, *wire.mutable_classes());
  for (const std::string& id : target.structures) wire.add_structures(id);
  return wire;
}

absl::StatusOr<Target> FromWire(const v1::Target& target) {
  if (target.ranges_size() + target.classes_size() + target.structures_size() > kMaxTargetParts) {
    return PastLimit("a target is limited to {} ranges, classes and structures", kMaxTargetParts);
  }
  Target read;
  QCLIFT_RETURN_IF_ERROR(Read(target.ranges(), read.ranges));
  QCLIFT_RETURN_IF_ERROR(Read(target.classes(), read.classes));
  for (const std::string& id : target.structures()) QCLIFT_RETURN_IF_ERROR(AddStructure(read, id));
  return read;
}

v1::Problem ToWire(const Problem& problem) {
  v1::Problem wire;
  *wire.mutable_base() = ToWire(problem.base);
  wire.set_girth(problem.girth);
  *wire.mutable_target() = ToWire(problem.target);
  wire.set_distance(problem.distance);
  Write(problem.absorbing, *wire.mutable_absorbing());
  wire.set_excuse_fixed(problem.excuse_fixed);
  wire.set_coupling(static_cast<v1::Coupling>(problem.coupling));
  if (problem.prelift != 1) wire.set_prelift(problem.prelift);
  return wire;
}

absl::StatusOr<Problem> FromWire(const v1::Problem& problem) {
  Problem read{FromWire(problem.base()), problem.girth() == 0 ? kMinGirth : problem.girth()};
  QCLIFT_ASSIGN_OR_RETURN(read.target, FromWire(problem.target()));
  read.distance = problem.distance();
  QCLIFT_RETURN_IF_ERROR(Read(problem.absorbing(), read.absorbing));
  read.excuse_fixed = problem.excuse_fixed();
  if (!v1::Coupling_IsValid(problem.coupling())) return BadInput("there is no such coupling");
  read.coupling = static_cast<Coupling>(problem.coupling());
  if (problem.prelift() != 0) read.prelift = problem.prelift();
  return read;
}

void AskForConstraints(const Problem& problem, v1::QueryRequest& request) {
  v1::Problem further = ToWire(problem);
  further.clear_base();
  further.clear_girth();
  further.clear_target();
  if (further.ByteSizeLong() > 0) *request.mutable_constraints() = std::move(further);
}

v1::QueryRequest QueryFor(const Problem& problem) {
  v1::QueryRequest request;
  *request.mutable_base() = ToWire(problem.base);
  request.set_girth(problem.girth);
  *request.mutable_target() = ToWire(problem.target);
  AskForConstraints(problem, request);
  return request;
}

absl::StatusOr<Problem> ProblemIn(const v1::QueryRequest& request) {
  v1::Problem problem = request.constraints();
  *problem.mutable_base() = request.base();
  problem.set_girth(request.girth());
  *problem.mutable_target() = request.target();
  return FromWire(problem);
}

std::vector<bool> PuncturedIn(const v1::Problem& problem, const v1::Label& label) {
  std::vector<bool> punctured;
  for (const bool column : label.punctured()) {
    punctured.insert(punctured.end(), std::clamp(problem.prelift(), 1, kMaxPrelift), column);
  }
  return punctured;
}

Code CodeOf(const v1::Result& result) {
  Code code = CodeOf(
      AsDelivered(FromWire(result.problem()).value_or(Problem{}), FromWire(result.matrix())));
  code.name = result.label().name();
  code.punctured = PuncturedIn(result.problem(), result.label());
  if (std::ssize(code.punctured) != code.block_columns) code.punctured.clear();
  return code;
}

double DesignRateOf(const v1::Base& base, const v1::Label& label) {
  const auto sent =
      static_cast<double>(base.columns() - std::ranges::count(label.punctured(), true));
  return (base.columns() - base.rows()) / std::max(1.0, sent);
}

absl::StatusOr<Identity> IdentityOf(const v1::Problem& problem) {
  QCLIFT_ASSIGN_OR_RETURN(const Problem read, FromWire(problem));
  return IdentityOf(read);
}

v1::Objective ToWire(const Objective& objective) {
  v1::Objective wire;
  for (const auto& [set_class, weight] : objective.classes) {
    v1::Objective::Term& term = *wire.add_terms();
    term.mutable_set_class()->set_a(set_class.a);
    term.mutable_set_class()->set_b(set_class.b);
    term.set_weight(weight);
  }
  for (const auto& [length, weight] : objective.cycles) {
    v1::Objective::Term& term = *wire.add_terms();
    term.set_cycle_length(length);
    term.set_weight(weight);
  }
  return wire;
}

Objective FromWire(const v1::Objective& objective) {
  Objective read;
  for (const v1::Objective::Term& term : objective.terms()) {
    (term.has_set_class() ? read.classes[{term.set_class().a(), term.set_class().b()}]
                          : read.cycles[term.cycle_length()]) += term.weight();
  }
  return read;
}

v1::Matrix ToWire(const ExponentMatrix& matrix) {
  v1::Matrix wire;
  wire.set_lift(matrix.lift);
  wire.set_rows(matrix.rows);
  wire.set_columns(matrix.columns);
  WriteLayers(matrix.shifts, int64_t{matrix.rows} * matrix.columns, *wire.mutable_shifts(),
              *wire.mutable_more_shifts());
  return wire;
}

ExponentMatrix FromWire(const v1::Matrix& matrix) {
  return {matrix.lift(), matrix.rows(), matrix.columns(),
          ReadLayers(matrix.shifts(), matrix.more_shifts())};
}

v1::Path ToWire(const Path& path) {
  v1::Path wire;
  wire.mutable_children()->Add(path.begin(), path.end());
  return wire;
}

Path FromWire(const v1::Path& path) { return {path.children().begin(), path.children().end()}; }

v1::Tally ToWire(const Tally& tally) {
  v1::Tally wire;
  wire.set_nodes(tally.nodes);
  wire.set_digest(tally.digest);
  wire.set_solutions(tally.solutions);
  return wire;
}

Tally FromWire(const v1::Tally& tally) {
  return {tally.nodes(), tally.digest(), tally.solutions()};
}

}  // namespace qclift
