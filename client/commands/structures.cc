#include <algorithm>
#include <set>
#include <string>

#include <absl/strings/str_join.h>

#include "client/cli/options.h"
#include "client/cli/pictures.h"
#include "client/commands/commands.h"
#include "client/output/analysis.h"
#include "client/output/json.h"
#include "client/output/terminal.h"
#include "common/structure/plan.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

std::string IdOfPart(const SmallGraph& graph, NodeSet part, int degree) {
  return IdOf(graph.Induced(part).AsStructure(degree));
}

// The least target that rules the structure out, unless it is one itself.
std::string RuledOutBy(const CatalogueEntry& entry, const Catalogue& catalogue) {
  SmallGraph graph = entry.graph;
  while (const NodeSet part = TargetWithin(graph, catalogue.degree, catalogue.target)) {
    graph = graph.Induced(part);
  }
  return graph.size() == entry.graph.size() ? "" : IdOf(graph.AsStructure(catalogue.degree));
}

// A cycle has none. A lollipop's stick goes with its loop.
Json ParentsJson(const CatalogueEntry& entry, int degree) {
  std::set<std::pair<std::string, std::string>> parents;
  for (const auto [nodes, expansion] : ParentsOf(entry.graph)) {
    const NodeSet core = entry.graph.Core(nodes);
    if (core == 0) continue;
    const int added = entry.graph.size() - std::popcount(core);
    parents.emplace(IdOfPart(entry.graph, core, degree),
                    core == nodes ? expansion.Name() : fmt::format("lollipop{}", added));
  }
  Json list = Json::array();
  for (const auto& [id, expansion] : parents) {
    list.push_back({{"id", id}, {"expansion", expansion}});
  }
  return list;
}

Json EntryJson(const CatalogueEntry& entry, const Catalogue& catalogue) {
  const Structure structure = ParseStructureId(entry.id).value_or(Structure{});

  const std::string ruled_out_by = RuledOutBy(entry, catalogue);
  return {{"id", entry.id},
          {"a", entry.set_class.a},
          {"b", entry.set_class.b},
          {"quasi_cyclic", entry.quasi_cyclic},
          {"targeted", entry.least},
          {"contains", ruled_out_by.empty() ? Json() : Json(ruled_out_by)},
          {"edges", structure.edges},
          {"cycles", CountsJson("length", CycleInventory(structure))},
          {"parents", ParentsJson(entry, catalogue.degree)}};
}

void PrintEntries(const Catalogue& catalogue) {
  TableRows rows = {{"class", "ID", "in a QC code", "cycles"}};
  for (const CatalogueEntry& entry : catalogue.entries) {
    std::string role = entry.quasi_cyclic ? "targeted" : "cannot occur";
    if (entry.quasi_cyclic && !entry.least) role = "contains " + RuledOutBy(entry, catalogue);
    rows.push_back({fmt::format("({},{})", entry.set_class.a, entry.set_class.b), entry.id, role,
                    DescribeInventory(CycleInventory(entry.graph.AsStructure(catalogue.degree)))});
  }
  if (rows.size() > 1) PrintTable(rows);
}

void PrintPlan(const Catalogue& catalogue) {
  constexpr int kTypicalLift = 40;
  const Plan plan = MakePlan(catalogue, catalogue.degree + 1, kTypicalLift);
  TableRows rows = {{"layer", "target", "grown by"}};
  for (const Plan::State& state : plan.states) {
    if (!state.target) continue;
    std::vector<std::string> chain;
    for (const Plan::State* at = &state; at->parent >= 0; at = &plan.states[at->parent]) {
      const auto [a, b] = at->graph.ClassOf(at->graph.nodes(), plan.degree);
      chain.push_back(
          fmt::format("{} ({},{})", at->parent == 0 ? "cycle" : at->expansion.Name(), a, b));
    }
    rows.push_back({std::to_string(state.layer + 1), IdOf(state.graph.AsStructure(plan.degree)),
                    absl::StrJoin(chain.rbegin(), chain.rend(), ", ")});
  }
  PrintTable(rows);
}

absl::StatusOr<Answer> RunStructures(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const int degree,
                          arguments.SmallInteger("--degree", 2, kMaxStructureDegree));
  QCLIFT_ASSIGN_OR_RETURN(const int girth, ReadGirth(arguments, kMinGirth, 2 * kMaxStructureSize));
  QCLIFT_ASSIGN_OR_RETURN(const Target target, ReadTarget(arguments));
  if (target.empty()) return BadInput("say which structures to list, such as --avoid 8,3");
  if (arguments.Has("--plan") && degree > kMaxRows) {
    return PastLimit("--plan is for degrees up to {}", kMaxRows);
  }
  if (arguments.Has("--svg")) QCLIFT_RETURN_IF_ERROR(MakePictureDirectory(arguments.Text("--svg")));
  QCLIFT_ASSIGN_OR_RETURN(const auto catalogue, CatalogueOf(degree, girth, target));

  if (arguments.Has("--svg")) {
    std::set<std::string> ids;
    for (const CatalogueEntry& entry : catalogue->entries) ids.insert(entry.id);
    QCLIFT_RETURN_IF_ERROR(WriteDrawings(ids, arguments.Text("--svg")));
  }
  const auto possible = std::ranges::count_if(catalogue->entries, &CatalogueEntry::quasi_cyclic);
  const size_t targeted = catalogue->LeastTargets().size();
  if (arguments.Has("--json")) {
    Json entries = Json::array();
    for (const CatalogueEntry& entry : catalogue->entries) {
      entries.push_back(EntryJson(entry, *catalogue));
    }
    PrintJson({{"degree", degree},
               {"girth", girth},
               {"target", JsonOf(target)},
               {"quasi_cyclic", possible},
               {"any_code", entries.size()},
               {"targeted", targeted},
               {"structures", entries}});
    return Answer::kYes;
  }
  (arguments.Has("--plan") ? PrintPlan : PrintEntries)(*catalogue);
  Print("\nDegree {}, girth {}, {}: {} can occur in a QC code, {} in any code; {} to target.\n",
        degree, girth, target.Describe(), Counted(possible, "structure", "structures"),
        catalogue->entries.size(), targeted);
  return Answer::kYes;
}

}  // namespace

Command StructuresCommand() {
  return {"structures",
          "List the LETS structures of a target, and those that a search must look for",
          {{{"--degree", "D", "The variable degree", "", Option::Count::kRequired}},
           RequirementOptions(),
           {Option{"--plan", "", "Show how the layered test grows each targeted structure"}.NotWith(
                {"--json"}),
            SvgOption(), JsonOption()}},
          RunStructures};
}

}  // namespace qclift
