#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <type_traits>

namespace sectord::page {

/// HTML or SVG. Only a literal pattern can bring tags into it; every string that fills the pattern stays
/// text.
class Markup {
 public:
  Markup() = default;

  template <typename... Values>
  explicit Markup(fmt::format_string<Values...> pattern, const Values&... values) {
    add<Values...>(pattern, values...);
  }

  /// Values are numbers, strings and other markup. Attributes must be in double quotes.
  template <typename... Values>
  void add(fmt::format_string<Values...> pattern, const Values&... values) {
    code_ += fmt::vformat(pattern, fmt::make_format_args(filling(values)...));
  }

  [[nodiscard]] const std::string& code() const { return code_; }

 private:
  [[nodiscard]] static std::string escaped(std::string_view text);

  template <typename Value>
  [[nodiscard]] static auto filling(const Value& value) {
    if constexpr (std::is_same_v<Value, Markup>) {
      return std::string_view(value.code_);
    } else if constexpr (std::is_arithmetic_v<Value>) {
      return value;
    } else {
      return escaped(value);
    }
  }

  std::string code_;
};

/// With a true minus sign, and none on zero.
[[nodiscard]] std::string number_text(double value, int decimals);
/// With as few digits as it needs.
[[nodiscard]] std::string number_text(double value);
/// "520 Hz" or "2.35 kHz".
[[nodiscard]] std::string frequency_text(double frequency_hz);

}  // namespace sectord::page

/// Lets a pattern be checked against markup as it is compiled.
template <>
struct fmt::formatter<sectord::page::Markup> : formatter<std::string_view> {
  template <typename Context>
  auto format(const sectord::page::Markup& markup, Context& context) const {
    return formatter<std::string_view>::format(markup.code(), context);
  }
};
