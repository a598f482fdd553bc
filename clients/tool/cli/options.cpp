#include "clients/tool/cli/options.hpp"

#include <charconv>
#include <cmath>

#include "clients/tool/cli/console.hpp"
#include "config/schema/text.hpp"

namespace sectord::tool {

double parse_number(std::string_view name, std::string_view text, Range range) {
  std::string_view digits = config::trimmed(text);
  if (digits.starts_with('+')) digits.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  const bool allowed =
      value >= range.min && value <= range.max && (!range.whole || value == std::floor(value));
  if (error != std::errc() || end != digits.end() || !allowed) {
    fail("{}: {} is not allowed; give a {}number from {} to {}", name, config::excerpt(text),
         range.whole ? "whole " : "", range.min, range.max);
  }
  return value;
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == separator) {
      parts.emplace_back();
    } else {
      parts.back() += letter;
    }
  }
  return parts;
}

void Options::required(const std::string& name, std::string& target, const std::string& help) {
  text(name, "", target, help);
  declared_.back().kind = Option::Kind::kRequired;
}

void Options::text(const std::string& name, const std::string& value_name, std::string& target,
                   const std::string& help) {
  declared_.push_back({name, value_name, help, [&target](const std::string& value) { target = value; }});
}

void Options::list(const std::string& name, const std::string& value_name, std::vector<std::string>& target,
                   const std::string& help) {
  const auto store = [&target](const std::string& value) { target.push_back(value); };
  declared_.push_back({name, value_name, help, store, Option::Kind::kRepeated});
}

void Options::several(const std::string& name, std::vector<std::string>& target, const std::string& help) {
  list(name, "", target, help);
  declared_.back().kind = Option::Kind::kSeveral;
}

void Options::number(const std::string& name, const std::string& value_name, std::optional<double>& target,
                     Range range, const std::string& help) {
  const auto store = [=, &target](const std::string& value) { target = parse_number(name, value, range); };
  declared_.push_back({name, value_name, help, store});
}

void Options::flag(const std::string& name, bool& target, const std::string& help) {
  declared_.push_back(
      {name, "", help, [&target](const std::string&) { target = true; }, Option::Kind::kFlag});
}

}  // namespace sectord::tool
