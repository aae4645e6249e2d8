#include "server/display/json.h"
#include "common/problem/family.h"
#include "common/support/text.h"

namespace qclift {
namespace {

Json JsonOf(const std::set<SetClass>& classes) {
  Json list = Json::array();
  for (const auto [a, b] : classes) list.push_back({{"a", a}, {"b", b}});
  return list;
}

}  // namespace

Json JsonOf(const Target& target) {
  return {{"ranges", JsonOf(target.ranges)},
          {"classes", JsonOf(target.classes)},
          {"structures", target.structures}};
}

Json FurtherConstraintsJson(const Problem& problem) {
  Json json = Json::object();
  if (problem.distance != 0) json["distance"] = problem.distance;
  if (!problem.absorbing.empty()) json["absorbing"] = JsonOf(problem.absorbing);
  if (problem.excuse_fixed) json["excuse_fixed"] = true;
  return json;
}

Json FamilyJson(const Problem& problem) {
  Json json = Json::object();
  for (const auto& [name, value] : FamilyOf(problem).Settings(problem)) {
    json[ReplaceAll(name, "-", "_")] = value ? Json(*value) : Json(true);
  }
  return json;
}

Json JsonOf(const Problem& problem) {
  const Base& base = problem.base;
  Json json = {{"base", base.Describe()},
               {"rows", base.rows},
               {"columns", base.columns},
               {"girth", problem.girth},
               {"target", JsonOf(problem.target)}};
  json.update(FurtherConstraintsJson(problem));
  json.update(FamilyJson(problem));
  if (FamilyOf(problem).HasBaseTable(base)) {
    json["protograph"] = JsonOf(ExponentMatrix{0, base.rows, base.columns, base.entries});
  }
  return json;
}

Json JsonOf(const ExponentMatrix& matrix) {
  const auto entry = [](int shift) { return shift == Base::kFree ? Json("*") : Json(shift); };
  const int layers = matrix.layers();
  Json rows = Json::array();
  for (int i = 0; i < matrix.rows; ++i) {
    Json& row = rows.emplace_back(Json::array());
    for (int j = 0; j < matrix.columns; ++j) {
      if (layers == 1 || matrix.at(i, j, 1) == ExponentMatrix::kZeroBlock) {
        row.push_back(entry(matrix.at(i, j)));
        continue;
      }
      Json& block = row.emplace_back(Json::array());
      for (const int shift : matrix.Block(i, j)) block.push_back(entry(shift));
    }
  }
  return rows;
}

Json CountsJson(const char* key, const std::map<int, int>& counts) {
  Json list = Json::array();
  for (const auto& [value, count] : counts) list.push_back({{key, value}, {"count", count}});
  return list;
}

std::string TextOf(const Json& document) {
  return document.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace qclift
