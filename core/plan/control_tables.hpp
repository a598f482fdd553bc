#pragma once

#include <array>
#include <memory>
#include <optional>

#include "core/mixing/target.hpp"
#include "core/plan/plan_data.hpp"
#include "core/sphere/turn.hpp"

namespace sectord {

/// What follows from the rotation and the gains by direction. The analysis works in the microphone's own
/// frame, and these take its results to the room.
struct Steering {
  Steering(const Plan& plan, const Mounting& angles, const std::vector<DirectionGain>& direction_gains);

  Turn turn;
  simd::Matrix turn_rows;  ///< The same for vectors in three rows, from the left.
  GainMap gains;
  /// For each order, the linear decoding that mixing stays close to: inputs by loudspeakers.
  std::array<simd::Matrix, kMaxOrder + 1> prototypes;
  /// The decoders of the linear mode's parts, one under the other, and likewise of the taps.
  simd::Matrix linear;
  PerBus<simd::Matrix> taps;
};

/// A plan's controls as the audio thread reads them.
struct ControlTables {
  std::shared_ptr<const Steering> steering;
  Balance balance;
  float parametric_share = 0;
  simd::Matrix capsule_gains;  ///< One row, for the inputs in use.
  simd::Matrix feed_gains;     ///< One row, for the room's feeds.
  std::optional<GainLearning> gain_learning;
  std::vector<Spot> spots;
  std::vector<Beam> beams;
  std::vector<SourceGain> source_gains;
};

/// `settings` need no rebuild against the plan's. `steering` is designed too, unless it is given.
[[nodiscard]] ControlTables design_controls(const Plan& plan, const RenderSettings& settings,
                                            std::shared_ptr<const Steering> steering = nullptr);

/// Which gains can be learnt beside the trims of `settings`; nothing if the plan learns none.
[[nodiscard]] std::optional<GainLearning> design_gain_learning(const Plan& plan,
                                                               const RenderSettings& settings);

}  // namespace sectord
