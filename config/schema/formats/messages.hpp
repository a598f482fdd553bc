#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/schema/document.hpp"

namespace sectord::config {

/// The messages of Max or Pd whose selector passes `wanted`, from plain text, RTF, JSON or a patch. Each has
/// its selector as the key, and its arguments as children. Comments, and selectors in running text, do not
/// count.
[[nodiscard]] std::vector<Value> find_messages(std::string_view text,
                                               bool (*wanted)(std::string_view selector));

[[nodiscard]] bool starts_with_number(const Value& message);
[[nodiscard]] bool same_arguments(const Value& first, const Value& second);

}  // namespace sectord::config
