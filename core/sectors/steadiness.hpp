#pragma once

#include <array>
#include <complex>
#include <vector>

#include "core/simd/matrix.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {

/// Tells for how long a band has held the same notes from the same places.
///
/// Notes that beat change the band's level and intensity, but not their own powers. So the recent covariance
/// is whitened by its mean since the last change, which leaves a constant until a note starts, stops or
/// moves.
class Steadiness {
 public:
  /// `to_first_order` takes a frame's channels to four. It is empty if the first four are those harmonics.
  Steadiness(int bin_count, const simd::Matrix& to_first_order, double observation_ms);

  void observe(simd::ConstView frame);

  void restart() { steady_ms_ = 0; }

  [[nodiscard]] float steady_ms() const { return steady_ms_; }

  /// How far the band's processing may follow its analysis: 1 at first, and 0 once notes are held.
  [[nodiscard]] float mobility() const;

  /// Whether this band holds nothing but the skirt of a louder note in a band below. The skirt of a
  /// `deep` note is less regular, as that of its negative frequency lies on it.
  [[nodiscard]] bool echoes(const Steadiness& below, bool deep) const;

 private:
  using Covariance = std::array<std::array<double, 4>, 4>;

  struct Bin {
    std::complex<float> last, turn;
  };

  [[nodiscard]] float tonality(simd::ConstView frame);
  [[nodiscard]] double novelty() const;
  [[nodiscard]] bool is_lone_wave() const;
  [[nodiscard]] bool has_moved() const;

  const simd::Matrix& to_first_order_;
  float step_ms_, kept_, tonal_kept_;
  std::vector<Bin> bins_;
  float pressure_energy_ = 0;
  simd::Matrix first_order_, fresh_;
  Covariance recent_{}, mean_{};
  double lone_share_ = 0;
  float steady_ms_ = 0;
};

}  // namespace sectord
