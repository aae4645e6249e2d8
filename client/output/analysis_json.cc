#include "client/output/analysis_json.h"

#include <optional>
#include <vector>

namespace qclift {
namespace {

Json JsonOf(const SetCount& count) {
  Json json = {{"count", count.sets},
               {"absorbing", count.absorbing},
               {"fully_absorbing", count.fully_absorbing}};
  if (count.with_punctured > 0) json["with_punctured"] = count.with_punctured;
  return json;
}

Json JsonOf(const Census& census) {
  Json list = Json::array();
  for (const auto& [set_class, count] : census.classes) {
    Json& entry = list.emplace_back(Json{{"a", set_class.a}, {"b", set_class.b}});
    entry.update(JsonOf(count));
    if (!census.structures.contains(set_class)) continue;
    for (const auto& [id, of_structure] : census.structures.at(set_class)) {
      Json structure = {
          {"id", id.empty() ? Json() : Json(id)},
          {"cycles",
           CountsJson("length", CycleInventory(ParseStructureId(id).value_or(Structure{})))}};
      structure.update(JsonOf(of_structure));
      entry["structures"].push_back(structure);
    }
  }
  return list;
}

Json CyclesJson(const Analysis& analysis, bool per_node) {
  Json list = Json::array();
  for (const CycleCount& cycles : analysis.cycles) {
    Json& entry = list.emplace_back(Json{{"length", cycles.length}, {"count", cycles.count}});
    if (!per_node) continue;
    entry["per_variable"] = cycles.through_variable;
    entry["per_check"] = cycles.through_check;
    for (size_t i = 0; i < cycles.through_edge.size(); ++i) {
      const auto [row, column, shift] = analysis.code.circulants[i];
      entry["per_edge"].push_back(
          {{"row", row}, {"column", column}, {"shift", shift}, {"count", cycles.through_edge[i]}});
    }
  }
  return list;
}

Json DistanceJson(const Analysis& analysis) {
  const std::optional<std::vector<int>>& word = analysis.codeword;
  if (word && word->empty()) return {};
  Json json = {{"at_most", word ? Json(word->size()) : Json()}, {"codeword", OrNull(word)}};
  if (analysis.distance_at_least) json["at_least"] = *analysis.distance_at_least;
  if (analysis.lightest_words) json["count"] = *analysis.lightest_words;
  if (!analysis.code.punctured.empty()) json["counts_punctured_bits"] = true;
  return json;
}

}  // namespace

Json JsonOf(const NamedAnalysis& named, bool per_node) {
  const Analysis& analysis = named.analysis;
  const Code& code = analysis.code;
  Json json = {{"file", named.file},
               {"length", code.length()},
               {"checks", code.checks()},
               {"rank", OrNull(analysis.rank)},
               {"dimension", OrNull(analysis.Dimension())},
               {"sent", code.sent()},
               {"rate", OrNull(analysis.Rate())},
               {"lift", code.lift},
               {"components", analysis.components},
               {"variable_degrees", CountsJson("degree", analysis.variables_of_degree)},
               {"check_degrees", CountsJson("degree", analysis.checks_of_degree)},
               {"girth", OrNull(analysis.girth)},
               {"mean_local_girth", OrNull(analysis.MeanLocalGirth())},
               {"mean_check_girth", OrNull(analysis.mean_check_girth)},
               {"mean_edge_girth", OrNull(analysis.mean_edge_girth)},
               {"cycles", CyclesJson(analysis, per_node)},
               {"ace_spectrum", Json::array()}};
  for (const CycleCount& cycles : analysis.cycles) {
    for (const auto& [ace, count] : cycles.by_ace) {
      json["ace_spectrum"].push_back({{"length", cycles.length}, {"ace", ace}, {"count", count}});
    }
  }
  // A girth of null says that there is no cycle.
  if (!analysis.girth && !analysis.has_no_cycle) json.erase("girth");
  if (per_node) json["local_girths"] = analysis.local_girths;
  if (analysis.threshold_sigma) {
    json["threshold"] = {{"ebn0", *analysis.threshold_ebn0},
                         {"sigma", *analysis.threshold_sigma},
                         {"method", "density evolution"}};
  }
  if (analysis.census) json["with_leaves"] = analysis.census->with_leaves;
  if (analysis.census) json["census"] = JsonOf(*analysis.census);
  if (analysis.codeword || analysis.distance_at_least) json["distance"] = DistanceJson(analysis);
  return json;
}

void PrintAnalysesJson(const std::vector<NamedAnalysis>& analyses, bool per_node) {
  Json list = Json::array();
  for (const NamedAnalysis& named : analyses) list.push_back(JsonOf(named, per_node));
  PrintJson(list.size() == 1 ? list[0] : Json{{"codes", list}});
}

}  // namespace qclift
