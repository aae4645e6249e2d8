#include "proto/wire/known.h"

#include <google/protobuf/message.h>

#include <string>
#include <vector>

namespace qclift {

absl::Status RequireKnown(const google::protobuf::Message& message, std::string_view reader) {
  const auto refuse = [&](const char* what, int number, const std::string& type) {
    return BadInput(
        "this {0} is older than the sender, and does not know {1} {2} of {3}; upgrade the {0}",
        reader, what, number, type);
  };
  const auto& reflection = *message.GetReflection();
  if (const auto& extra = reflection.GetUnknownFields(message); !extra.empty()) {
    return refuse("field", extra.field(0).number(), message.GetDescriptor()->name());
  }
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  reflection.ListFields(message, &fields);
  for (const auto* field : fields) {
    if (field->enum_type() == nullptr && field->message_type() == nullptr) continue;
    const bool many = field->is_repeated();
    for (int i = 0, size = many ? reflection.FieldSize(message, field) : 1; i < size; ++i) {
      if (field->message_type() != nullptr) {
        QCLIFT_RETURN_IF_ERROR(RequireKnown(many ? reflection.GetRepeatedMessage(message, field, i)
                                                 : reflection.GetMessage(message, field),
                                            reader));
        continue;
      }
      const int value = many ? reflection.GetRepeatedEnumValue(message, field, i)
                             : reflection.GetEnumValue(message, field);
      if (field->enum_type()->FindValueByNumber(value) == nullptr) {
        return refuse("value", value, field->enum_type()->name());
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace qclift
