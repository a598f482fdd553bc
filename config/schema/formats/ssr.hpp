#pragma once

#include "config/schema/formats/draft.hpp"

namespace sectord::config {

/// A reproduction setup of the SoundScape Renderer, from its XML. Positions there are relative to the
/// reference point, with x to the front, so a scene's <reference> does not move them.
[[nodiscard]] bool is_ssr(const Value& document);
[[nodiscard]] Draft read_ssr(const Value& document);

}  // namespace sectord::config
