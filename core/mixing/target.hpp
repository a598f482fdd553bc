#pragma once

#include "core/layout/panner.hpp"
#include "core/sectors/energy_map.hpp"
#include "core/sources/source.hpp"

namespace sectord {

/// Builds the loudspeaker covariance that an energy map asks for (Politis et al. 2015, eq. 30). What stands
/// out from the diffuse sound is panned coherently; the rest reaches the same loudspeakers incoherently.
class TargetBuilder {
 public:
  /// A `balance` above 0 turns the diffuse sound down, and below 0 the direct sound. `square_gains` is empty,
  /// or has a gain for each cube square.
  TargetBuilder(const Panner& panner, int cell_count, int order, double balance,
                std::span<const float> square_gains);

  /// The result's trace is 1, before balance and gains. Each of the `tracked` sources is thought to have its
  /// one of `shares` in the map. A room scatters that over the cells around it, and it is gathered from
  /// there.
  [[nodiscard]] simd::ConstView build(const EnergyMap& map, simd::ConstView directions, float diffuseness,
                                      const TrackedSources& tracked, const PerSource& shares);

 private:
  [[nodiscard]] Panner::Pan weighted(Panner::Pan pan, int square, float gain) const;

  const Panner& panner_;
  std::span<const float> square_gains_;
  float direct_gain_, diffuse_gain_;
  float scatter_cosine_;
  simd::Matrix folding_;
  simd::AlignedVector<int> squares_;
  std::vector<Panner::Pan> pans_;
  std::vector<Panner::Pan> direct_pans_;
  simd::Matrix diffuse_shares_, diagonal_, source_gains_, target_;
};

}  // namespace sectord
