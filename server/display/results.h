// Results and jobs in words and as JSON, for the command line and the web pages alike.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/problem/problem.h"
#include "qclift/v1/search.pb.h"
#include "server/display/words.h"

namespace qclift {

// Of a problem that has been checked on its way here.
Problem ProblemToShow(const v1::Problem& problem);

// The code's own name, or else its file's, or "".
std::string NameOf(const v1::Label& label);
// Such as "wimax", "column 1 punctured" or "ar4ja, columns 1,2 punctured".
std::string DescribeLabel(const v1::Label& label);
// What other jobs called the problem, and at which design rates. Empty if none did.
std::string DescribeOtherLabels(const v1::Result& result);
// Such as "3x5" or "wimax (12x24)".
std::string BaseTitle(const Problem& problem, const v1::Label& label);
// That, and the constraints.
std::string TitleOf(const Problem& problem, const v1::Label& label);

// Of the result's code, if it has one and that is quick to tell.
std::optional<int> DimensionOf(const v1::Result& result);

// "JOB_STATE_TIMED_OUT" with prefix "JOB_STATE_" is "timed_out".
std::string WordOf(const std::string& enum_name, const std::string& prefix);

// Such as "N = 24 (length 120) is the proven minimum".
std::string Headline(const v1::Result& result);

// For each run of N with the same verdict and evidence: those N, the verdict, and why.
std::vector<std::vector<std::string>> ExplainLifts(const v1::Result& result);

// Such as "timed out".
std::string StateOf(const v1::Job& job);

// Its problem, or else its title.
std::string SubjectOf(const v1::Job& job);

// Of an improvement that has ended: its name and verdict. Null for any other job.
const v1::ImprovementRecord* ImprovementIn(const v1::Job& job);

// The N being worked on, the share done, the rate, the time left and the best so far.
std::string DescribeProgress(const v1::Job& job);

std::string ResultsJson(const v1::QueryResponse& response);

// That document, a piece at a time.
class ResultsJsonWriter {
 public:
  std::string Next(const v1::Result& result);
  std::string End(const std::string& next_after) const;

 private:
  bool started_ = false;
};

std::string JobsJson(const v1::JobList& list);
// A job and, if it has ended, its result. `more` is further members, such as `"a":1`.
std::string OutcomeJson(const v1::JobUpdate& update, const std::string& more = "");

}  // namespace qclift
