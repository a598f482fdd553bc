#pragma once

#include <google/protobuf/descriptor.h>

#include <string>

/// Between serialised messages and protobuf's canonical JSON.
namespace sectord::web {

/// Takes both forms of a field's name, and an empty text for an empty message. Throws std::invalid_argument.
[[nodiscard]] std::string message_from_json(const std::string& json,
                                            const google::protobuf::Descriptor& type);

/// With zeros and empty lists.
[[nodiscard]] std::string json_from_message(const std::string& message,
                                            const google::protobuf::Descriptor& type);

}  // namespace sectord::web
