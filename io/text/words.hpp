#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Users' text in messages.
namespace sectord::io {

[[nodiscard]] bool is_utf8(std::string_view text);
[[nodiscard]] std::string lower_case(std::string_view text);

/// A string of JSON and YAML alike. It holds no control characters.
[[nodiscard]] std::string escaped(std::string_view text);

/// A user's text for a message: escaped, and cut short if it is long.
[[nodiscard]] std::string excerpt(std::string_view text);

/// "a, b or c".
[[nodiscard]] std::string alternatives(const std::vector<std::string>& words);

}  // namespace sectord::io
