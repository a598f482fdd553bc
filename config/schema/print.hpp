#pragma once

#include <string>

namespace google::protobuf {
class FieldDescriptor;
class Message;
}  // namespace google::protobuf

namespace sectord::config {

/// One line, with the fields' own names. Unlike protobuf's JSON, it prints 64-bit numbers as numbers, and
/// zeros and empty lists too.
[[nodiscard]] std::string to_json(const google::protobuf::Message& message);

/// YAML that reads back as the same message.
[[nodiscard]] std::string to_yaml(const google::protobuf::Message& message);

/// One field on one line, as KEY=VALUE takes it.
[[nodiscard]] std::string value_text(const google::protobuf::Message& message,
                                     const google::protobuf::FieldDescriptor& field);

/// The same for one item of a list.
[[nodiscard]] std::string item_text(const google::protobuf::Message& message,
                                    const google::protobuf::FieldDescriptor& list, int index);

/// One field as JSON; null if it is unset.
[[nodiscard]] std::string value_json(const google::protobuf::Message& message,
                                     const google::protobuf::FieldDescriptor& field);

}  // namespace sectord::config
