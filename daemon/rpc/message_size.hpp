#pragma once

#include <google/protobuf/descriptor.h>

#include <string_view>

namespace sectord::rpc {

/// About how much memory a serialised message would take once parsed, found without building it: two bytes on
/// the wire can stand for a hundred times as many. Throws std::invalid_argument if it is damaged, has a list
/// of more items than any setting allows, or is far larger than the largest settings.
[[nodiscard]] std::size_t parsed_bytes(std::string_view message, const google::protobuf::Descriptor& type);

}  // namespace sectord::rpc
