#include <google/protobuf/util/json_util.h>

#include <map>
#include <string>

#include "client/cli/code_files.h"
#include "client/cli/place.h"
#include "client/commands/commands.h"
#include "client/output/terminal.h"
#include "proto/wire/convert.h"

namespace qclift {
namespace {

// An answer that has no report of its own is printed as JSON.
absl::StatusOr<Answer> PresentAnswer(const v1::JobUpdate& update, Session& session,
                                     const Arguments& arguments) {
  struct Report {
    Presenter* present;
    bool has_file = false;
  };
  const std::map<std::string, Report> reports = {{"AnalysisAnswer", {PresentAnalysis}},
                                                 {"AuditAnswer", {PresentAudit}},
                                                 {"CertificateAnswer", {PresentCertificate, true}},
                                                 {"FloorAnswer", {PresentFloor}},
                                                 {"ImprovementAnswer", {PresentImprovement, true}}};
  const std::string& type = update.answer().type_url();
  const auto report = reports.find(type.substr(type.rfind('.') + 1));
  if (arguments.Has("--output") && (report == reports.end() || !report->second.has_file)) {
    return BadInput("job {} has made no file for -o", update.job().id());
  }
  if (report != reports.end()) return report->second.present(update, session, arguments);
  std::string json;
  if (!google::protobuf::util::MessageToJsonString(update.answer(), &json).ok()) {
    return BadInput("this release does not know the answer of job {}", update.job().id());
  }
  PrintText(json + "\n");
  return Answer::kYes;
}

absl::StatusOr<Answer> RunWatch(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const uint64_t job, ReadJob(arguments));
  QCLIFT_ASSIGN_OR_RETURN(Session session, OpenSession(arguments, nullptr, StoreUse::kAlways));
  QCLIFT_ASSIGN_OR_RETURN(const v1::JobUpdate update, session.Follow(job));
  if (update.has_answer() && !update.job().spec().has_simulation()) {
    return PresentAnswer(update, session, arguments);
  }
  const Answer answer = PresentJob(update, arguments);
  if (!arguments.Has("--output")) return answer;
  if (!update.result().has_matrix()) {
    Remark("there is nothing to write");
    return Answer::kNoOrUnknown;
  }
  QCLIFT_ASSIGN_OR_RETURN(const CodeOutput output,
                          CodeOutput::To(arguments.Text("--output"), arguments));
  QCLIFT_RETURN_IF_ERROR(output.Write(CodeOf(update.result())));
  return answer;
}

}  // namespace

Command WatchCommand() {
  return {
      "watch",
      "Follow a job to its result; Ctrl-C leaves it running",
      {{JobOption(),
        Option{"-o,--output", "FILE", "Write its code or its certificate to this file"}.Output(),
        FormatOption().With({"--output"})},
       PlaceOptions()},
      RunWatch};
}

}  // namespace qclift
