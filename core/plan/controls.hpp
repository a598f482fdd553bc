#pragma once

#include <vector>

#include "core/plan/settings.hpp"

namespace sectord {

/// The part of the settings that a running renderer can move. The same controls serve all renderers of a
/// crossfade.
struct Controls {
  explicit Controls(const RenderSettings& settings);

  Mounting angles;  ///< Its position does not move, and is always upright here.
  std::vector<DirectionGain> direction_gains;
  double direct_diffuse_balance;
  double parametric_blend;
  Input trimmed_input;  ///< A renderer of another input keeps the capsules' trims that it has.
  std::vector<double> capsule_trims_db;
  Layout trimmed_layout;  ///< Without its gains. Likewise, a renderer of another layout keeps its own.
  std::vector<double> speaker_gains_db;  ///< In the layout's order.
  std::vector<Spot> spots;               ///< A renderer takes as many of these, and of the beams, as it has.
  std::vector<Beam> beams;
  std::vector<SourceGain> source_gains;

  bool operator==(const Controls&) const = default;
};

/// `settings` with all of `controls` that applies to them.
[[nodiscard]] RenderSettings moved(RenderSettings settings, const Controls& controls);

/// False if the two differ only in their controls.
[[nodiscard]] bool needs_rebuild(const RenderSettings& from, const RenderSettings& to);

/// Throws std::invalid_argument unless all are numbers. That is enough for a point on the way between two
/// checked settings: a renderer holds them within their ranges.
void require_numbers(const Controls& controls);

/// Throws std::invalid_argument if they are out of range.
void check(const Controls& controls);

}  // namespace sectord
