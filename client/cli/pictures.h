// Where pictures go. All are SVG, so a name that promises another format is refused.
#pragma once

#include <string>

#include "common/support/status.h"

namespace qclift {

// To fail before long work. It changes nothing.
absl::Status CheckPictureFile(const std::string& path);

absl::Status MakePictureDirectory(const std::string& path);

}  // namespace qclift
