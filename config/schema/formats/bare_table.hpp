#pragma once

#include <string>

#include "config/schema/formats/table.hpp"

namespace sectord::config {

/// Whether the text is rows of numbers, each perhaps after a name, with at most titles above them.
[[nodiscard]] bool is_bare_table(const std::string& text);

/// Takes the columns for a name or a number, the azimuth, the elevation and the distance, and warns of that.
/// Throws LineError if they could as well mean something else.
[[nodiscard]] Table parse_bare_table(const std::string& text);

}  // namespace sectord::config
