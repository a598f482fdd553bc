#pragma once

#include <array>
#include <cstdint>

#include "core/math/limits.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {

/// A tracked source as the stages after the tracker see it. It keeps its place in the list while it lasts.
struct TrackedSource {
  std::uint32_t id = 0;  ///< 0 in a free place, and until the source has lasted long enough.
  Vec3 direction{1, 0, 0};
  Vec3 velocity{};     ///< In radians a second.
  float presence = 0;  ///< 1 while it is to be separated. It fades in a long pause.
  float trust = 0;     ///< 1 while its direction is sure. It falls where it is too fast, or one of too many.
};

using TrackedSources = std::array<TrackedSource, kMaxSources>;
using PerSource = std::array<float, kMaxSources>;

}  // namespace sectord
