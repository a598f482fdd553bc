#include "core/mixing/target.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// Cells with less of the energy than this are panned from the table, whose steps cannot be heard in them.
constexpr float kExactShare = 0.05F;
/// Diffuse sound fluctuates from cell to cell, so a source has to stand well above its mean.
constexpr float kProminence = 4;
constexpr float kLeastSourceShare = 0.002F;
/// A tracked source's share is itself a guess, and some of what lies around it is the room's.
constexpr float kGatheredShare = 0.8F;
constexpr float kMostGathered = 0.6F;

/// How far reverberation scatters a source's sound on the map. Order 0 stands for the capsules.
double scatter_deg(int order) { return order == 0 ? 25 : 70 / std::pow(order, 0.7); }

Panner::Pan weighted(Panner::Pan pan, float gain) {
  for (float& corner : pan.gains) corner *= gain;
  return pan;
}

}  // namespace

GainMap::GainMap(const std::vector<DirectionGain>& gains) : gains_(gains) {
  for (int square = 0; !gains_.empty() && square < simd::kCubeSquares; ++square) {
    const float gain = squares_.emplace_back(toward(simd::cube_square_centre(square)));
    greatest_power_ = std::max(greatest_power_, gain * gain);
  }
}

TargetBuilder::TargetBuilder(const Panner& panner, int cell_count, int order)
    : panner_(panner),
      scatter_cosine_(static_cast<float>(std::cos(radians(scatter_deg(order))))),
      folding_(to_float(panner.mesh().folding)),
      squares_(simd::padded(cell_count)),
      pans_(cell_count),
      direct_pans_(cell_count + kMaxSources),
      cell_gains_(cell_count),
      treated_gains_(cell_count),
      treated_directions_(3, cell_count),
      diffuse_shares_(1, cell_count),
      diagonal_(1, folding_.cols()),
      source_gains_(cell_count + kMaxSources, folding_.cols()),
      target_(folding_.cols(), folding_.cols()) {}

simd::ConstView TargetBuilder::treated(simd::ConstView directions, const Treatments& treatments) {
  for (int cell = 0; cell < directions.cols; ++cell) {
    Vec3 direction{directions[0][cell], directions[1][cell], directions[2][cell]};
    treated_gains_[cell] = treatments.treat(direction);
    treated_directions_[0][cell] = static_cast<float>(direction.x);
    treated_directions_[1][cell] = static_cast<float>(direction.y);
    treated_directions_[2][cell] = static_cast<float>(direction.z);
  }
  return treated_directions_;
}

simd::ConstView TargetBuilder::build(const EnergyMap& map, simd::ConstView directions, float diffuseness,
                                     const TrackedSources& tracked, const PerSource& shares, Balance balance,
                                     const GainMap& gains, const Treatments& treatments) {
  const float diffuse_level = kProminence * diffuseness / static_cast<float>(map.cell_count());
  float* diffuse_shares = diffuse_shares_[0];
  simd::scale(diffuse_shares_, 1 / map.total_energy(), {map.energies(), 1, map.cell_count(), 0});
  int source_count = 0;
  for (int k = 0; k < kMaxSources; ++k) {
    if (shares[k] < kLeastSourceShare) continue;
    const Vec3 direction = treatments.played(k, tracked[k].direction);
    const float share = simd::gather_near(diffuse_shares, directions, tracked[k].direction, scatter_cosine_,
                                          kGatheredShare * shares[k], kMostGathered);
    direct_pans_[source_count++] =
        weighted(panner_.pan(direction),
                 balance.direct_gain * std::sqrt(share) * gains.toward(direction) * treatments.gain(k));
  }
  if (treatments.any()) directions = treated(directions, treatments);
  const bool weighs = !gains.empty() || treatments.any();
  const auto treated_gain = [&](int cell) { return treatments.any() ? treated_gains_[cell] : 1; };
  simd::cube_squares(squares_.data(), directions);
  for (int cell = 0; cell < directions.cols; ++cell) pans_[cell] = panner_.pan_square(squares_[cell]);
  for (int cell = 0; weighs && cell < directions.cols; ++cell)
    cell_gains_[cell] = gains.at_square(squares_[cell]) * treated_gain(cell);
  for (int cell = 0; cell < directions.cols; ++cell) {
    float& share = diffuse_shares[cell];
    if (share <= diffuse_level + kLeastSourceShare) continue;
    if (share > kExactShare) {
      const Vec3 direction{directions[0][cell], directions[1][cell], directions[2][cell]};
      pans_[cell] = panner_.pan(direction);
      cell_gains_[cell] = gains.toward(direction) * treated_gain(cell);
    }
    direct_pans_[source_count++] =
        weighted(pans_[cell],
                 balance.direct_gain * std::sqrt(share - diffuse_level) * (weighs ? cell_gains_[cell] : 1));
    share = diffuse_level;
  }
  for (int cell = 0; weighs && cell < directions.cols; ++cell)
    pans_[cell] = weighted(pans_[cell], cell_gains_[cell]);
  simd::blended_energies(diagonal_[0], folding_, pans_, diffuse_shares);

  const simd::View panned = source_gains_.view().slice(0, source_count);
  simd::blend_rows(panned, folding_, direct_pans_.data());
  simd::multiply_transposed(target_, panned, panned);
  for (int l = 0; l < target_.rows(); ++l)
    target_[l][l] += balance.diffuse_gain * balance.diffuse_gain * diagonal_[0][l];
  return target_;
}

}  // namespace sectord
