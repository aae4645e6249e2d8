#include <fmt/format.h>
#include <ostream>

#include <set>
#include <string>

#include "client/output/analysis.h"
#include "common/structure/drawing.h"
#include "common/support/file.h"

namespace qclift {

absl::Status WriteSets(const Analysis& analysis, const std::string& path) {
  constexpr const char* kKinds[] = {"not_absorbing", "absorbing", "fully_absorbing"};
  const TannerGraph graph(analysis.code);
  return WriteFile(path, [&](std::ostream& out) {
    const bool named = !analysis.census->structures.empty();
    out << "a\tb\tkind\t" << (named ? "structure\t" : "") << "variables\n";
    for (const SetOrbit& orbit : analysis.census->orbits) {
      std::string start = fmt::format("{}\t{}\t{}\t", orbit.set_class.a, orbit.set_class.b,
                                      kKinds[static_cast<int>(orbit.absorption)]);
      if (named) {
        const Structure structure = StructureOf(graph, orbit.variables);
        start += (CanBeNamed(structure) ? IdOf(structure) : "-") + '\t';
      }
      for (int shift = 0; shift < orbit.size; ++shift) {
        out << start << fmt::format("{}\n", fmt::join(orbit.Shifted(shift, graph.lift()), " "));
      }
    }
  });
}

absl::Status WriteDrawings(const std::set<std::string>& ids, const std::string& directory) {
  QCLIFT_RETURN_IF_ERROR(MakeDirectory(directory));
  for (const std::string& id : ids) {
    QCLIFT_ASSIGN_OR_RETURN(const Structure structure, ParseStructureId(id));
    QCLIFT_RETURN_IF_ERROR(
        WriteFile(fmt::format("{}/{}.svg", directory, id), DrawStructure(structure)));
  }
  return absl::OkStatus();
}

}  // namespace qclift
