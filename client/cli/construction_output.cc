#include "client/cli/construction_output.h"

#include "client/cli/options.h"
#include "client/cli/rescue.h"
#include "client/output/analysis.h"
#include "client/output/analysis_json.h"
#include "client/output/terminal.h"

namespace qclift {
namespace {

void RemarkOnGaps(const std::vector<NamedAnalysis>& analyses) {
  for (const auto& [name, analysis] : analyses) {
    for (const std::string& note : analysis.notes) {
      Remark(fmt::format("analyze{}{}: {}", name.empty() ? "" : " ", name, note));
    }
  }
}

}  // namespace

std::vector<Option> ConstructionOutput::Options() {
  return {Option{"-o,--output", "FILE", "Write the code there; - is standard output"}.Output(),
          FormatOption().With({"--output"}), JsonOption()};
}

absl::StatusOr<ConstructionOutput> ConstructionOutput::Of(const Arguments& arguments) {
  ConstructionOutput output;
  output.json_ = arguments.Has("--json");
  if (!arguments.Has("--output")) return output;
  output.path_ = arguments.Text("--output");
  if (output.path_ == "-" && output.json_) return BadInput("give -o - or --json, not both");
  QCLIFT_ASSIGN_OR_RETURN(output.file_, CodeOutput::To(output.path_, arguments));
  return output;
}

absl::Status ConstructionOutput::Write(const Code& code) const {
  if (file_) return RescueUnless(file_->Write(code), code);
  Remark("the code is not kept; give -o FILE for that");
  return absl::OkStatus();
}

Answer ConstructionOutput::Miss(const std::string& reason) const {
  Remark(reason + (file_ ? "; nothing was written" : ""));
  if (json_) PrintJson({{"reached", false}, {"reason", reason}});
  return Answer::kNoOrUnknown;
}

void ConstructionOutput::ShowBuilt(const Analysis& analysis) const {
  if (path_ == "-") return;
  const NamedAnalysis named{path_, analysis};
  RemarkOnGaps({named});
  if (!json_) return PrintAnalyses({named}, false);
  Json json = {{"reached", true}};
  json.update(JsonOf(named, false));
  PrintJson(json);
}

void ConstructionOutput::ShowPruned(const Analysis& before, const Analysis& after,
                                    const std::vector<RemovedEdge>& removed) const {
  if (path_ == "-") return;
  const std::vector<NamedAnalysis> both = {{"before", before}, {"after", after}};
  RemarkOnGaps(both);
  // Removing edges often buys girth with distance, which raises the floor.
  if (before.codeword && after.codeword && !after.codeword->empty() &&
      after.codeword->size() < before.codeword->size()) {
    Remark(
        fmt::format("the lightest codeword found fell from {} to {} bits; simulate both codes "
                    "before you choose",
                    before.codeword->size(), after.codeword->size()));
  }
  if (!json_) {
    Print("{}\n\n", removed.empty() ? "The code has that girth already, and is unchanged."
                                    : fmt::format("Removed {}. This is another code.",
                                                  Counted(std::ssize(removed), "edge", "edges")));
    return PrintAnalyses(both, false);
  }
  Json json = {{"reached", true}, {"removed", removed.size()}, {"removed_edges", Json::array()}};
  for (const auto [check, variable] : removed) {
    json["removed_edges"].push_back({{"check", check}, {"variable", variable}});
  }
  for (const NamedAnalysis& named : both) (json[named.file] = JsonOf(named, false)).erase("file");
  PrintJson(json);
}

}  // namespace qclift
