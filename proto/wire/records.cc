#include "proto/wire/records.h"

#include <algorithm>
#include <climits>

#include "proto/wire/convert.h"

namespace qclift {

absl::StatusOr<v1::Result> ResultOf(Records& records, const Problem& problem) {
  v1::QueryRequest request = QueryFor(problem);
  request.set_classes(v1::QueryRequest::CLASSES_OMITTED);
  QCLIFT_ASSIGN_OR_RETURN(const v1::QueryResponse response, records.Query(request));
  if (response.results().empty()) {
    return absl::NotFoundError("nothing is stored about " + problem.Describe());
  }
  return response.results(0);
}

absl::StatusOr<std::string> ForEachResult(Records& records, v1::QueryRequest request,
                                          const std::function<void(v1::Result&)>& take) {
  const int page = request.omit_lifts() ? 20'000 : 2000;
  int left = request.limit() > 0 ? request.limit() : INT_MAX;
  do {
    request.set_limit(std::min(page, left));
    QCLIFT_ASSIGN_OR_RETURN(v1::QueryResponse response, records.Query(request));
    for (v1::Result& result : *response.mutable_results()) take(result);
    left -= response.results_size();
    request.set_after(response.next_after());
  } while (!request.after().empty() && left > 0);
  return request.after();
}

}  // namespace qclift
