// Where `build` and `prune` put their code, and what they say of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/cli/code_files.h"
#include "common/analysis/analysis.h"
#include "worker/construction/prune.h"

namespace qclift {

class ConstructionOutput {
 public:
  // -o, --format and --json.
  static std::vector<Option> Options();
  // Fails early if the file could not be written.
  static absl::StatusOr<ConstructionOutput> Of(const Arguments& arguments);

  absl::Status Write(const Code& code) const;
  // Says why there is no code.
  Answer Miss(const std::string& reason) const;
  void ShowBuilt(const Analysis& analysis) const;
  void ShowPruned(const Analysis& before, const Analysis& after,
                  const std::vector<RemovedEdge>& removed) const;

 private:
  std::optional<CodeOutput> file_;
  std::string path_;
  bool json_ = false;
};

}  // namespace qclift
