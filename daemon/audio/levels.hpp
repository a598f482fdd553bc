#pragma once

#include "core/plan/controls.hpp"

namespace sectord::audio {

/// All that an engine takes without a swap.
struct Levels {
  OutputSettings output;
  Controls controls;

  bool operator==(const Levels&) const = default;
};

/// The gains that multiply each other on the way to a loudspeaker.
enum Stage {
  kGuards,  ///< Mutes and the limiter.
  kMaster,
  kSpeakers,  ///< Their trims.
  kField,     ///< All other controls. It can rise in one direction and fall in another.
  kStageCount
};

/// `levels` with one stage as it is in `other`. The trims of another layout are not taken.
[[nodiscard]] Levels with_stage(Levels levels, Stage stage, const Levels& other);

/// `wanted`, but nowhere louder than `limit`. It has the layout of `limit`, and its field but for the spots'
/// mutes.
[[nodiscard]] Levels without_rises(const Levels& wanted, Levels limit);

/// Whether the stage falls, or the field's levels change, by more than one step of a slow fade.
[[nodiscard]] bool is_steep(Stage stage, const Levels& from, const Levels& to);

}  // namespace sectord::audio
