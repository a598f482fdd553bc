#pragma once

#include <string>
#include <vector>

#include "config/schema/document.hpp"

namespace sectord::config {

/// YAML or JSON, with aliases and merge keys resolved. Throws LineError.
[[nodiscard]] Value parse_yaml(const std::string& text);

/// The same, but stray words after JSON's last bracket, which some exporters leave, only get a warning.
[[nodiscard]] Value parse_yaml(const std::string& text, std::vector<LineError>& warnings);

}  // namespace sectord::config
