#pragma once

#include <string>

#include "core/plan/settings.hpp"

namespace sectord {

/// Throws std::invalid_argument with `problem` unless `condition` holds.
void require(bool condition, const std::string& problem);

/// Throws std::invalid_argument if the settings cannot be rendered.
void check(const RenderSettings& settings, int sample_rate);

}  // namespace sectord
