#include "core/sectors/spatial_filter_bank.hpp"

#include "core/sectors/direction_gains.hpp"
#include "core/sphere/harmonics.hpp"
#include "core/sphere/t_design.hpp"

namespace sectord {
namespace {

RealMatrix beams_toward(const std::vector<Vec3>& centres, const std::vector<double>& weights) {
  RealMatrix beams = transposed(harmonics_matrix(static_cast<int>(weights.size()) - 1, centres));
  for (int k = 0; k < beams.rows(); ++k) {
    for (double& value : beams.row(k)) value *= weights[order_of(k)];
  }
  return beams;
}

}  // namespace

SpatialFilterBank::SpatialFilterBank(int order, Pattern pattern, Preserve preserve)
    : centres(t_design(preserve == Preserve::kEnergy ? 2 * order : order + 1)) {
  const std::vector<double> weights = pattern_weights(pattern, order);
  const auto count = static_cast<double>(centres.size());
  gain = preserve == Preserve::kEnergy ? 1 / std::sqrt(count * pattern_energy(weights))
                                       : 1 / (count * weights[0]);
  beams = gain * beams_toward(centres, weights);
}

double gain_toward(const std::vector<DirectionGain>& gains, Vec3 direction) {
  return DirectionGains(gains).toward(direction);
}

RealMatrix directional_filter(const std::vector<DirectionGain>& gains, int order) {
  // More sectors than the order needs, so that the effect does not depend on where they happen to point.
  const std::vector<Vec3>& centres = t_design(kMaxDesignDegree);
  const std::vector<double> weights = pattern_weights(Pattern::kMaxRe, order);
  RealMatrix joining = harmonics_matrix(order, centres);
  const DirectionGains areas(gains);
  for (int j = 0; j < joining.rows(); ++j) {
    const double gain = areas.toward(centres[j]) / joining.rows();
    for (int k = 0; k < joining.cols(); ++k) joining(j, k) *= gain / weights[order_of(k)];
  }
  return beams_toward(centres, weights) * joining;
}

}  // namespace sectord
