#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// OSC 1.0 packets, with the types T and F.
namespace sectord::osc {

using Argument = std::variant<std::int64_t, float, double, bool, std::string>;

struct Message {
  std::string address;
  std::vector<Argument> arguments{};

  bool operator==(const Message&) const = default;
};

/// Its one message, or all those of a bundle and the bundles in it. Throws std::invalid_argument.
[[nodiscard]] std::vector<Message> read_packet(std::string_view bytes);

/// With only the types that every program takes: i, f and s.
[[nodiscard]] std::string write_packet(const Message& message);

/// As one would type it: a 32-bit 0.1 is "0.1".
[[nodiscard]] std::string text_of(const Argument& argument);

}  // namespace sectord::osc
