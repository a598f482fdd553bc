#pragma once

#include <string>
#include <vector>

#include "core/plan/settings.hpp"

namespace sectord::config {

/// All that sets the levels.
struct Levels {
  RenderSettings render;
  OutputSettings output;
};

struct LoudnessRise {
  double db = 0;
  std::vector<std::string> causes{};  ///< Largest first.
};

/// The most by which a sound from any direction, at any frequency, can get louder on a loudspeaker or the
/// monitor. Mutes do not count. A loudspeaker is compared with the one on its channel and with the nearest
/// one, as a new layout moves the sound from one to another.
[[nodiscard]] LoudnessRise loudness_rise(const Levels& before, const Levels& after);

}  // namespace sectord::config
