#pragma once

#include <functional>
#include <vector>

#include "core/evaluation/localisation.hpp"
#include "core/plan/settings.hpp"

namespace sectord::evaluation {

/// How a lone source is reproduced from all around. Bands are the third octaves.
struct Survey {
  struct Rendering {
    std::vector<Image> by_band;       ///< Means over the covered directions.
    std::vector<Image> by_direction;  ///< Means over the bands.
    std::vector<CueError>
        cues;  ///< By band, over the covered horizon. Empty without a head or such a source.
  };

  std::vector<Vec3> directions;  ///< Evenly spread.
  /// The share of them that are covered: panning comes within 10 degrees, and no gain by direction takes 20
  /// dB.
  double covered_share = 0;
  Rendering parametric, linear;
  Rendering panned;  ///< The source itself, panned without a microphone: what the layout allows.
  /// `curve_bins` by orders: how strongly the linear mode's loudspeaker patterns hold each order, against
  /// order 0.
  RealMatrix linear_weights;
};

/// Takes seconds. `head` may be null. `between_waves` may throw to stop it.
[[nodiscard]] Survey survey(
    const RenderSettings& settings, const ImpulseResponses* head,
    const std::function<void()>& between_waves = [] {});

[[nodiscard]] Image mean(std::span<const Image> images);

/// Over the bands; the time difference only up to kItdLimitHz.
[[nodiscard]] CueError mean_over_bands(std::span<const CueError> cues);

}  // namespace sectord::evaluation
