#pragma once

#include "core/layout/panner.hpp"
#include "core/sectors/direction_gains.hpp"
#include "core/sectors/energy_map.hpp"
#include "core/sources/treatments.hpp"

namespace sectord {

struct Balance {
  /// Above 0 it turns the diffuse sound down, and below 0 the direct sound.
  [[nodiscard]] static Balance of(double balance) {
    return {static_cast<float>(std::clamp(1 + balance, 0.0, 1.0)),
            static_cast<float>(std::clamp(1 - balance, 0.0, 1.0))};
  }

  float direct_gain = 1;
  float diffuse_gain = 1;

  bool operator==(const Balance&) const = default;
};

/// The gains by direction, and a table of them. Real-time safe once it is built.
class GainMap {
 public:
  explicit GainMap(const std::vector<DirectionGain>& gains);

  [[nodiscard]] bool empty() const { return squares_.empty(); }
  [[nodiscard]] float toward(Vec3 direction) const { return static_cast<float>(gains_.toward(direction)); }
  /// For the centre of a cube square.
  [[nodiscard]] float at_square(int square) const { return empty() ? 1 : squares_[square]; }
  /// The largest squared gain, and at least 1.
  [[nodiscard]] float greatest_power() const { return greatest_power_; }

 private:
  DirectionGains gains_;
  std::vector<float> squares_;
  float greatest_power_ = 1;
};

/// Builds the loudspeaker covariance that an energy map asks for (Politis et al. 2015, eq. 30). What stands
/// out from the diffuse sound is panned coherently; the rest reaches the same loudspeakers incoherently.
class TargetBuilder {
 public:
  TargetBuilder(const Panner& panner, int cell_count, int order);

  /// The result's trace is 1, before balance and gains. Each of the `tracked` sources is thought to have its
  /// one of `shares` in the map. A room scatters that over the cells around it, and it is gathered from
  /// there.
  [[nodiscard]] simd::ConstView build(const EnergyMap& map, simd::ConstView directions, float diffuseness,
                                      const TrackedSources& tracked, const PerSource& shares, Balance balance,
                                      const GainMap& gains, const Treatments& treatments);

 private:
  [[nodiscard]] simd::ConstView treated(simd::ConstView directions, const Treatments& treatments);

  const Panner& panner_;
  float scatter_cosine_;
  simd::Matrix folding_;
  simd::AlignedVector<int> squares_;
  std::vector<Panner::Pan> pans_;
  std::vector<Panner::Pan> direct_pans_;
  std::vector<float> cell_gains_, treated_gains_;
  simd::Matrix treated_directions_, diffuse_shares_, diagonal_, source_gains_, target_;
};

}  // namespace sectord
