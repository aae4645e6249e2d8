#include "worker/construction/editable_graph.h"

namespace qclift {

EditableGraph::Lists::Lists(const std::vector<int>& rooms) {
  int end = 0;
  for (const int room : rooms) {
    extents_.push_back({end, end});
    end += room;
  }
  items_.resize(end);
}

EditableGraph EditableGraph::Of(const TannerGraph& graph) {
  std::vector<int> degrees(graph.variables());
  std::vector<int> loads(graph.checks());
  for (int v = 0; v < graph.variables(); ++v) {
    degrees[v] = graph.Degree(v);
    for (const int check : graph.ChecksOf(v)) ++loads[check];
  }
  EditableGraph copy(degrees, loads);
  for (int v = 0; v < graph.variables(); ++v) {
    for (const int check : graph.ChecksOf(v)) copy.Link(v, check);
  }
  return copy;
}

Code EditableGraph::ToCode() const {
  Code code{.block_rows = checks(), .block_columns = variables()};
  for (int check = 0; check < checks(); ++check) {
    const auto first = std::ssize(code.circulants);
    for (const int variable : VariablesOf(check)) code.circulants.push_back({check, variable, 0});
    std::sort(code.circulants.begin() + first, code.circulants.end());
  }
  return code;
}

}  // namespace qclift
