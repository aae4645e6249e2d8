#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "common/problem/family.h"
#include "proto/wire/convert.h"
#include "server/display/json.h"
#include "server/display/plot.h"
#include "server/display/results.h"

namespace qclift {
namespace {

Json JsonOf(const v1::Problem& problem) { return JsonOf(ProblemToShow(problem)); }

template <class Value>
Json NullUnless(bool present, const Value& value) {
  return present ? Json(value) : Json();
}

std::string SizeNameOf(const v1::Problem& problem) {
  return FamilyOf(ProblemToShow(problem)).SizeName();
}

Json JsonOf(const v1::LiftResult& lift, const std::string& size) {
  Json json = {{size, lift.lift()},
               {"verdict", WordOf(v1::Verdict_Name(lift.verdict()), "VERDICT_")},
               {"evidence", NullUnless(lift.evidence() != v1::EVIDENCE_NONE,
                                       WordOf(v1::Evidence_Name(lift.evidence()), "EVIDENCE_"))}};
  if (lift.through() != 0) json["through"] = lift.through();
  if (!lift.reason().empty()) json["reason"] = lift.reason();
  if (lift.has_implied_by()) json["implied_by"] = JsonOf(lift.implied_by());
  if (lift.implied_at() != 0) json["implied_at"] = lift.implied_at();
  for (const std::string& machine : lift.auditors()) json["audited_on"].push_back(machine);
  if (lift.claimed()) json["claim"] = "impossible";
  if (lift.verdict() == v1::VERDICT_IMPOSSIBLE && lift.evidence() != v1::EVIDENCE_THEOREM) {
    json["replayed_share"] = lift.replayed_share();
  }
  if (lift.nodes() > 0) {
    json["nodes"] = lift.nodes();
    json["digest"] = fmt::format("{:016x}", lift.digest());
    json["core_seconds"] = lift.seconds();
  }
  return json;
}

Json JsonOf(const v1::Optimum& optimum) {
  Json terms = Json::array();
  for (const v1::Objective::Term& term : optimum.objective().terms()) {
    Json json = term.has_set_class()
                    ? Json{{"a", term.set_class().a()}, {"b", term.set_class().b()}}
                    : Json{{"cycle_length", term.cycle_length()}};
    json["weight"] = term.weight();
    if (std::ssize(terms) < optimum.counts_size()) {
      json["count"] = optimum.counts(static_cast<int>(terms.size()));
    }
    terms.push_back(json);
  }
  return {{"lift", optimum.matrix().lift()},
          {"cost", optimum.cost()},
          {"terms", terms},
          {"matrix", JsonOf(FromWire(optimum.matrix()))}};
}

// As in the JSON of a code, which a result also is.
Json JsonOf(const v1::Label& label, const v1::Problem& problem) {
  Json json = Json::object();
  if (!label.name().empty()) json["name"] = label.name();
  if (!label.file().empty()) json["base_file"] = label.file();
  const std::vector<bool> punctured = PuncturedIn(problem, label);
  for (size_t column = 0; column < punctured.size(); ++column) {
    if (punctured[column]) json["punctured"].push_back(column);
  }
  return json;
}

Json JsonOf(const v1::Result& result) {
  const bool found = result.has_matrix();
  Json json = {{"problem", JsonOf(result.problem())},
               {"status", WordOf(v1::Status_Name(result.status()), "STATUS_")},
               {SizeNameOf(result.problem()), NullUnless(found, result.matrix().lift())},
               {"lower_bound", result.lower_bound()},
               {"key", result.key()},
               {"matrix", NullUnless(found, JsonOf(FromWire(result.matrix())))},
               {"components", NullUnless(result.components() > 0, result.components())}};
  for (const auto& [name, row, column] : FamilyOf(ProblemToShow(result.problem())).NamedBlocks()) {
    json[name] = found ? Json(FromWire(result.matrix()).Block(row, column)) : Json();
  }
  if (result.class_count() > 0) json["classes"] = result.class_count();
  for (const v1::Optimum& optimum : result.optima()) json["weighted"].push_back(JsonOf(optimum));
  json.update(JsonOf(result.label(), result.problem()));
  for (const v1::Label& label : result.other_labels()) {
    json["other_labels"].push_back(JsonOf(label, result.problem()));
  }
  return json;
}

std::string Dumped(const Json& json) {
  std::string text = TextOf(json);
  text.pop_back();
  return text;
}

bool DiffersOnlyInLift(const v1::LiftResult& a, const v1::LiftResult& b) {
  const auto is_plain = [](const v1::LiftResult& lift) {
    return lift.nodes() == 0 && lift.through() == 0 && !lift.has_implied_by() && !lift.claimed() &&
           lift.auditors().empty();
  };
  return is_plain(a) && is_plain(b) && a.verdict() == b.verdict() && a.evidence() == b.evidence() &&
         a.reason() == b.reason();
}

// The object `head`, with the result's lists added. They can have a million entries, which as a
// tree of values would take ten times the time and memory.
std::string WithLists(const Json& head, const v1::Result& result) {
  std::string text = Dumped(head);
  if (!result.has_problem()) return text;
  text.pop_back();
  for (int i = 0; i < result.classes_size(); ++i) {
    text += (i == 0 ? R"(,"matrices":[)" : ",") + Dumped(JsonOf(FromWire(result.classes(i))));
  }
  text += result.classes().empty() ? R"(,"lifts":[)" : R"(],"lifts":[)";
  const std::string size = SizeNameOf(result.problem());
  std::string after_lift;
  for (int i = 0; i < result.lifts_size(); ++i) {
    const v1::LiftResult& lift = result.lifts(i);
    if (i == 0 || !DiffersOnlyInLift(lift, result.lifts(i - 1))) {
      after_lift = Dumped(JsonOf(lift, size));
      after_lift.erase(0, after_lift.find(','));
    }
    text.append(i == 0 ? R"({")" : R"(,{")")
        .append(size)
        .append(R"(":)")
        .append(std::to_string(lift.lift()))
        .append(after_lift);
  }
  return text += "]}";
}

Json JsonOf(const v1::Job& job) {
  const v1::Progress& progress = job.progress();
  Json json = {{"job", job.id()},
               {"state", WordOf(v1::JobState_Name(job.state()), "JOB_STATE_")},
               {"problem", JsonOf(job.spec().problem())},
               {"method", WordOf(v1::Method_Name(job.spec().method()), "METHOD_")},
               {"priority", std::max(1, job.spec().priority())},
               {"elapsed_seconds", job.elapsed_seconds()},
               {"core_seconds", job.core_seconds()},
               {"note", NullUnless(!job.note().empty(), job.note())}};
  if (job.spec().has_simulation()) {
    json.update(
        {{"problem", nullptr},
         {"method", "simulate"},
         {"simulation", job.spec().simulation().label()},
         {"count", NameOfCount(job.spec().simulation().experiment().information_bits() > 0)},
         {"frames", progress.errors().frames()},
         {"frame_errors", progress.errors().frame_errors()}});
  } else if (const auto* improvement = ImprovementIn(job)) {
    json.update({{"problem", nullptr},
                 {"method", "improve"},
                 {"code", improvement->name()},
                 {"improved", improvement->improved()},
                 {"verdict", VerdictOf(*improvement)}});
  } else if (job.spec().has_work()) {
    const std::string& type = job.spec().work().type_url();
    json.update({{"problem", nullptr},
                 {"method", nullptr},
                 {"kind", type.substr(type.rfind('.') + 1)},
                 {"title", job.spec().title()},
                 {"progress",
                  {{"stage", progress.stage()},
                   {"share_done", NullUnless(progress.has_share_done(), progress.share_done())}}}});
  } else if (job.spec().has_reshifting()) {
    json.update({{"problem", nullptr},
                 {"method", "improve"},
                 {"code", job.spec().reshifting().label()},
                 {"share_done", progress.share_done()}});
  } else if (job.has_progress()) {
    const std::string size = SizeNameOf(job.spec().problem());
    json["progress"] = {
        {size, NullUnless(progress.lift() != 0, progress.lift())},
        {"share_done", NullUnless(progress.has_share_done(), progress.share_done())},
        {"seconds_left", NullUnless(progress.has_seconds_left(), progress.seconds_left())},
        {"nodes_per_second", progress.nodes_per_second()},
        {"lower_bound", progress.lower_bound()},
        {"set_aside", progress.set_aside()},
        {"disputed", progress.disputed()},
        {"awaiting_replay", progress.awaiting_replay()},
        {"best_" + size, NullUnless(progress.best_lift() != 0, progress.best_lift())}};
  }
  return json;
}

Json JsonOf(const v1::WorkerInfo& worker) {
  return {{"name", worker.name()},
          {"threads", worker.threads()},
          {"running_units", worker.running_units()},
          {"core_seconds", worker.core_seconds()}};
}

template <class Messages>
Json ListOf(const Messages& messages) {
  Json list = Json::array();
  for (const auto& message : messages) list.push_back(JsonOf(message));
  return list;
}

Json JsonOf(const v1::JobUpdate& update) {
  Json json = update.result().has_problem() ? JsonOf(update.result()) : Json::object();
  // A search that the store answered alone had no job.
  if (update.job().id() != 0) json.update(JsonOf(update.job()));
  if (update.job().id() == 0 && update.job().state() != v1::JOB_STATE_DONE) {
    json.update({{"state", WordOf(v1::JobState_Name(update.job().state()), "JOB_STATE_")},
                 {"note", update.job().note()}});
  }
  if (update.has_result()) json.erase("progress");
  if (const std::optional<int> dimension = DimensionOf(update.result())) {
    json["dimension"] = *dimension;
  }
  if (update.result().optima_size() == 1) json["cost"] = update.result().optima(0).cost();
  return json;
}

}  // namespace

std::string OutcomeJson(const v1::JobUpdate& update, const std::string& more) {
  std::string text = WithLists(JsonOf(update), update.result());
  if (!more.empty()) text.insert(text.size() - 1, "," + more);
  return text;
}

std::string ResultsJsonWriter::Next(const v1::Result& result) {
  return (std::exchange(started_, true) ? "," : R"({"results":[)") +
         WithLists(JsonOf(result), result);
}

std::string ResultsJsonWriter::End(const std::string& next_after) const {
  return fmt::format("{}]{}}}\n", started_ ? "" : R"({"results":[)",
                     next_after.empty() ? "" : R"(,"next_after":)" + Dumped(next_after));
}

std::string ResultsJson(const v1::QueryResponse& response) {
  ResultsJsonWriter writer;
  std::string text;
  for (const v1::Result& result : response.results()) text += writer.Next(result);
  return text += writer.End(response.next_after());
}

std::string JobsJson(const v1::JobList& list) {
  Json json = {{"jobs", ListOf(list.jobs())}, {"workers", ListOf(list.workers())}};
  if (list.next_before() > 0) json["next_before"] = list.next_before();
  return TextOf(json);
}

}  // namespace qclift
