// A field that this build does not know may be a constraint. To drop it would be to answer another
// question, and perhaps to call that answer proven.
#pragma once

#include <string_view>

#include "common/support/status.h"

namespace google::protobuf {
class Message;
}  // namespace google::protobuf

namespace qclift {

// Refuses a message that holds an unknown field or enum value. `reader` is what the error calls
// this process, such as "coordinator".
absl::Status RequireKnown(const google::protobuf::Message& message, std::string_view reader);

}  // namespace qclift
