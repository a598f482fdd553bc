#pragma once

#include <vector>

#include "core/sectors/settings.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {

/// 40 dB. Overlapping areas are held at this.
inline constexpr double kGreatestDirectionGain = 100;

/// Gains by direction, made ready to be asked for often.
class DirectionGains {
 public:
  explicit DirectionGains(const std::vector<DirectionGain>& gains = {});

  /// Whether all are 0 dB.
  [[nodiscard]] bool empty() const { return areas_.empty(); }

  /// The product of the gains that reach a unit vector. Real-time safe, like the next.
  [[nodiscard]] double product_toward(Vec3 direction) const;
  [[nodiscard]] double toward(Vec3 direction) const {
    return std::min(product_toward(direction), kGreatestDirectionGain);
  }

 private:
  struct Area {
    Vec3 centre;
    double radius_deg, gain;
    double full_cosine, edge_cosine;  ///< Where it begins to fade, and where it ends.
  };

  std::vector<Area> areas_;
};

}  // namespace sectord
