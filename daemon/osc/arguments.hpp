#pragma once

#include "daemon/osc/packet.hpp"

/// Reading a message's arguments. Each throws config::Error.
namespace sectord::osc {

/// `wanted` says what would fit.
void expect(bool fits, const std::string& wanted);

[[nodiscard]] double number_within(const Argument& argument, double least, double most, const char* meaning);

/// A button sends one value when it is pressed, and 0 when it is let go.
[[nodiscard]] bool is_press(const Argument& argument);

}  // namespace sectord::osc
