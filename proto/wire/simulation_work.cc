#include "proto/wire/simulation_work.h"

#include <vector>

namespace qclift {
namespace {

using WireFigures = v1::ImprovementAnswer::Figures;
using WireMeasurements = google::protobuf::RepeatedPtrField<v1::ImprovementAnswer::Measurement>;

void AddMeasurements(const std::vector<Measurement>& points, WireMeasurements& wire) {
  for (const Measurement& point : points) {
    v1::ImprovementAnswer::Measurement& added = *wire.Add();
    added.set_ebn0(point.ebn0);
    *added.mutable_count() = ToWire(point.count);
    if (point.floor) *added.mutable_floor() = ToWire(*point.floor);
  }
}

absl::StatusOr<std::vector<Measurement>> MeasurementsIn(const WireMeasurements& wire) {
  std::vector<Measurement> points;
  for (const auto& point : wire) {
    QCLIFT_RETURN_IF_ERROR(CheckCount(point.count()));
    points.push_back({point.ebn0(), FromWire(point.count())});
    if (point.has_floor()) points.back().floor = FromWire(point.floor());
  }
  return points;
}

WireFigures FiguresToWire(const CodeFigures& figures) {
  WireFigures wire;
  *wire.mutable_code() = ToWire(figures.code);
  if (figures.girth) wire.set_girth(*figures.girth);
  if (figures.distance_at_most) wire.set_distance_at_most(*figures.distance_at_most);
  for (const auto& [set_class, count] : figures.worst_sets) {
    v1::Census::Count& added = *wire.add_worst_sets();
    *added.mutable_set_class() = ToWire(set_class);
    added.set_sets(count);
  }
  AddMeasurements(figures.compared, *wire.mutable_compared());
  AddMeasurements(figures.more_points, *wire.mutable_more_points());
  return wire;
}

absl::StatusOr<CodeFigures> FiguresIn(const WireFigures& wire, const std::string& name) {
  CodeFigures figures;
  QCLIFT_ASSIGN_OR_RETURN(figures.code, FromWire(wire.code()));
  figures.code.name = name;
  if (wire.has_girth()) figures.girth = wire.girth();
  if (wire.has_distance_at_most()) figures.distance_at_most = wire.distance_at_most();
  for (const v1::Census::Count& count : wire.worst_sets()) {
    figures.worst_sets[FromWire(count.set_class())] = count.sets();
  }
  QCLIFT_ASSIGN_OR_RETURN(figures.compared, MeasurementsIn(wire.compared()));
  QCLIFT_ASSIGN_OR_RETURN(figures.more_points, MeasurementsIn(wire.more_points()));
  return figures;
}

}  // namespace

v1::FloorEstimate ToWire(const FloorEstimate& floor) {
  v1::FloorEstimate wire;
  wire.set_frames(floor.frames);
  wire.set_failures(floor.failures);
  wire.set_fer(floor.fer);
  wire.set_standard_error(floor.standard_error);
  wire.set_elsewhere(floor.elsewhere);
  for (const auto& [set_class, share] : floor.classes) {
    v1::FloorEstimate::Share& added = *wire.add_classes();
    *added.mutable_set_class() = ToWire(set_class);
    added.set_sets(share.sets);
    added.set_fer(share.fer);
    added.set_standard_error(share.standard_error);
    added.set_fixed_sets(share.fixed_sets);
    added.set_fixed_fer(share.fixed_fer);
  }
  return wire;
}

FloorEstimate FromWire(const v1::FloorEstimate& floor) {
  FloorEstimate read{floor.frames(),   floor.failures(), floor.fer(), floor.standard_error(), {},
                     floor.elsewhere()};
  for (const v1::FloorEstimate::Share& share : floor.classes()) {
    read.classes[FromWire(share.set_class())] = {share.sets(), share.fer(), share.standard_error(),
                                                 share.fixed_sets(), share.fixed_fer()};
  }
  return read;
}

v1::ImprovementAnswer ToWire(const Improvement& improvement) {
  v1::ImprovementAnswer wire;
  wire.mutable_free()->Add(improvement.free.begin(), improvement.free.end());
  wire.set_odd_check(improvement.harm.odd_check);
  wire.set_falloff(improvement.harm.falloff);
  wire.set_candidates(improvement.candidates);
  wire.set_of_another_rank(improvement.of_another_rank);
  *wire.mutable_original() = FiguresToWire(improvement.original);
  if (improvement.best) *wire.mutable_best() = FiguresToWire(*improvement.best);
  wire.set_last_stage(improvement.last_stage);
  return wire;
}

absl::StatusOr<Improvement> FromWire(const v1::ImprovementAnswer& answer) {
  Improvement read{.free = {answer.free().begin(), answer.free().end()},
                   .harm = {answer.odd_check(), answer.falloff()},
                   .candidates = answer.candidates(),
                   .of_another_rank = answer.of_another_rank(),
                   .last_stage = answer.last_stage()};
  QCLIFT_ASSIGN_OR_RETURN(read.original, FiguresIn(answer.original(), answer.job().code_name()));
  if (!answer.has_best()) return read;
  QCLIFT_ASSIGN_OR_RETURN(const CodeFigures best,
                          FiguresIn(answer.best(), answer.job().code_name()));
  if (best.compared.size() != read.original.compared.size()) {
    return BadInput("the two codes of the improvement are not compared at the same points");
  }
  read.best = best;
  read.improved = IsImprovement(read.original.compared, best.compared);
  return read;
}

}  // namespace qclift
