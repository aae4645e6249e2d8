#include <fmt/core.h>

#include <string>

#include "server/display/results.h"
#include "server/display/words.h"
#include "server/pages/pages.h"

namespace qclift {
namespace {

Html LinkedSubject(const v1::Job& job) {
  const char* page = job.spec().has_problem() ? "problem" : nullptr;
  if (PlaceOf(job) != nullptr) page = "simulation";
  if (ImprovementIn(job) != nullptr) page = "improvement";
  if (page == nullptr) return SubjectOf(job);
  return Html::Of("<a href='{}?job={}'>{}</a>", page, std::to_string(job.id()), SubjectOf(job));
}

}  // namespace

std::string JobsPage(const v1::JobList& list) {
  HtmlRows running = {{"job", "what", "time", "done", "progress"}};
  HtmlRows ended = {{"job", "what", "time", "state", "note"}};
  for (int index = list.jobs_size() - 1; index >= 0; --index) {
    const v1::Job* job = &list.jobs(index);
    const std::string id = std::to_string(job->id());
    const Html bar = job->progress().has_share_done()
                         ? Html::Of("<progress value='{}'></progress>",
                                    fmt::format("{:.3f}", job->progress().share_done()))
                         : Html();
    if (job->state() == v1::JOB_STATE_RUNNING) {
      running.push_back(
          {id, LinkedSubject(*job), Duration(job->elapsed_seconds()), bar, DescribeProgress(*job)});
    } else {
      ended.push_back(
          {id, LinkedSubject(*job), Duration(job->elapsed_seconds()), StateOf(*job), job->note()});
    }
  }
  HtmlRows workers = {{"worker", "threads", "running units", "core time"}};
  for (const v1::WorkerInfo& worker : list.workers()) {
    workers.push_back({worker.name(), std::to_string(worker.threads()),
                       std::to_string(worker.running_units()), Duration(worker.core_seconds())});
  }
  const auto section = [](const char* title, const HtmlRows& rows) {
    return Html::Of("<h2>{}</h2>{}", title,
                    rows.size() > 1 ? HtmlTable(rows) : Html::Of("<p>None.</p>"));
  };
  const Html earlier = list.next_before() == 0
                           ? Html()
                           : Html::Of("<a href='jobs?before={}'>Earlier jobs</a>",
                                      std::to_string(list.next_before()));
  return Document("Jobs and workers",
                  Html::Of("{}{}{}<p class='links'>{}<a href='jobs.json'>All as JSON</a></p>",
                           section("Running", running), section("Workers", workers),
                           section("Lately ended", ended), earlier),
                  true);
}

}  // namespace qclift
