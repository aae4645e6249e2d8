#pragma once

#include "common/code/code.h"
#include "common/support/status.h"

namespace qclift {

// For a code that took time to find. If writing it has failed, this saves it in the temporary
// directory, or else prints it on standard error. It returns the failure, with where the code is.
absl::Status RescueUnless(const absl::Status& written, const Code& code);

}  // namespace qclift
