#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace sectord::io {

/// Refuses bad input, with one line for the user.
template <typename... Values>
[[noreturn]] void fail(fmt::format_string<Values...> format, Values&&... values) {
  throw std::invalid_argument(fmt::format(format, std::forward<Values>(values)...));
}

}  // namespace sectord::io
