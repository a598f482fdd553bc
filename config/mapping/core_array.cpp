#include "config/mapping/core_array.hpp"

#include <algorithm>
#include <string>

#include "config/schema/error.hpp"
#include "config/schema/text.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord::config {
namespace {

// Limits on the noise of the worst harmonic, as a power relative to that of evenly spread capsules.
constexpr double kChosenNoise = 8;  // A ZM-1 has 5 at its third order, and an em64 15 at a seventh.
constexpr double kAllowedNoise = 100;

bool resolves(const std::vector<Vec3>& capsules, int order, double noise_limit) {
  const int count = harmonic_count(order);
  if (count > std::ssize(capsules)) return false;
  const RealMatrix harmonics = harmonics_matrix(order, capsules);
  const RealMatrix gram = (1.0 / harmonics.rows()) * (transposed(harmonics) * harmonics);
  const RealMatrix noise = solve_loaded(gram, 1e-9, RealMatrix::identity(count));
  for (int i = 0; i < count; ++i) {
    if (noise(i, i) > noise_limit) return false;
  }
  return true;
}

int highest_order(const std::vector<Vec3>& capsules, double noise_limit) {
  int order = 0;
  while (order < kMaxOrder && resolves(capsules, order + 1, noise_limit)) ++order;
  return order;
}

}  // namespace

Array core_array(const v1::MicrophoneArray& source) {
  Array array{.name = source.name(),
              .radius_m = source.radius_m(),
              .order = source.order(),
              .capsules = {},
              .baffle = source.baffle() == "open" ? Baffle::kOpen : Baffle::kRigid,
              .directivity = source.directivity(),
              .capsule_diameter_m = source.capsule_diameter_m()};
  for (const v1::Capsule& capsule : source.capsules())
    array.capsules.push_back(
        {.azimuth_deg = capsule.azimuth_deg(), .elevation_deg = capsule.elevation_deg()});
  const std::vector<Vec3> capsules = capsule_directions(array);
  if (!source.has_order()) array.order = std::max(1, highest_order(capsules, kChosenNoise));
  if (resolves(capsules, array.order, kAllowedNoise)) return array;
  const int possible = highest_order(capsules, kAllowedNoise);
  throw KeyError("input", "the capsules of " + excerpt(array.name) +
                              " cover the sphere too unevenly for order " + std::to_string(array.order) +
                              (possible > 0 ? "; give an order of at most " + std::to_string(possible)
                                            : "; they must not lie in one plane"));
}

}  // namespace sectord::config
