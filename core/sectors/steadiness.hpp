#pragma once

#include <array>
#include <complex>
#include <vector>

#include "core/sectors/drift.hpp"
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
  /// The lowest band is `deep`: a note's negative frequency lies in it too, and beats with the note.
  Steadiness(int bin_count, int channels, bool deep, const simd::Matrix& to_first_order,
             double observation_ms);

  void observe(simd::ConstView frame);
  /// Takes the frames between observations. Without them, a deep note's beat could alias to a slow change.
  void glance(simd::ConstView frame);

  void restart() { steady_ms_ = 0; }

  [[nodiscard]] float steady_ms() const { return steady_ms_; }

  /// How far the band's processing may follow its analysis: 1 at first, and 0 once notes are held.
  [[nodiscard]] float mobility() const;

  /// Whether this band holds nothing but the skirt of a louder note in a band below. That of a
  /// deep note is less regular.
  [[nodiscard]] bool echoes(const Steadiness& below) const;

 private:
  using Covariance = std::array<std::array<double, 4>, 4>;

  struct Bin {
    std::complex<float> last, turn;
  };

  void gather(simd::ConstView frame);
  [[nodiscard]] float tonality(simd::ConstView frame);
  [[nodiscard]] double novelty() const;
  [[nodiscard]] bool is_lone_wave() const;
  [[nodiscard]] bool has_moved() const;

  const simd::Matrix& to_first_order_;
  bool deep_;
  float step_ms_, kept_, tonal_kept_;
  std::vector<Bin> bins_;
  float pressure_energy_ = 0;
  simd::Matrix first_order_, fresh_;
  Drift drift_;
  Covariance recent_{}, mean_{};
  double lone_share_ = 0;
  float steady_ms_ = 0;
};

}  // namespace sectord
