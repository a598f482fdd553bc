#pragma once

#include <optional>
#include <vector>

#include "core/math/curves.hpp"
#include "core/simd/matrix.hpp"
#include "core/sources/source.hpp"

namespace sectord {

/// Third order tells six sources apart, and fills one vector.
inline constexpr int kTrackingOrder = 3;

/// A range of bins whose harmonics are pooled for tracking.
struct TrackingRange {
  int first_bin = 0;
  int bin_count = 0;  ///< 0 above aliasing, where waves are found among the capsules.
  int order = 1;
  simd::Matrix gains;  ///< Laid out like its spectrum: what undoes the encoder's droop.
  /// For each order, the power by which a real microphone's harmonics miss those of a unit plane wave.
  std::vector<float> errors;
};

/// The directions under test, as harmonics, and the memory in which the ranges take turns.
struct WaveBasis {
  WaveBasis();

  void aim(const std::array<Vec3, kMaxSources>& directions);

  std::array<std::array<Vec3, 2>, kMaxSources> tangents{};
  simd::Matrix points;
  /// Harmonics by columns: a wave from each direction, then its slopes along the first and second tangents.
  simd::Matrix waves;
  std::vector<Vec3> grid;
  simd::Matrix grid_waves;
  simd::Matrix by_source, weighted, factors, inverse, measured, beams, heard, dots, scan, scan_dots;
  simd::Matrix point, wave, wave_row;
};

/// Explains the recent sound of one range as plane waves from the tracked directions and a diffuse rest, by
/// maximum likelihood. Each direction is thus judged with the others taken out, so a quiet source shows
/// beside a loud one.
class WaveFit {
 public:
  /// What the range says of one tracked direction.
  struct Sighting {
    Vec3 offset;            ///< Toward the source, in radians.
    float information = 0;  ///< The inverse of that offset's variance.
    float sharpness = 0;    ///< The same without a real microphone's bias.
    float share = 0;        ///< Of the range's sound.
    float prominence = 0;   ///< Over 1 where the source stands out by more than chance or a reflection does.
  };
  struct Candidate {
    Vec3 direction;
    float power;
  };

  WaveFit(const TrackingRange& range, double observation_ms);

  /// Takes all the bins of a frame.
  void observe(simd::ConstView harmonics);

  /// In place of that, for a range of kTrackingOrder without bins: one wave, and how well it explained its
  /// bin.
  void observe_wave(WaveBasis& basis, Vec3 direction, float directness, float energy);

  /// Renews the sightings of the directions that are `in_use`.
  void fit(WaveBasis& basis, const std::array<bool, kMaxSources>& in_use);

  /// Straight after `fit`: the wave that would explain most of what is left, if that is more than chance.
  [[nodiscard]] std::optional<Candidate> scan(WaveBasis& basis) const;

  void set_power(int source, float power) { powers_[0][source] = power; }

  [[nodiscard]] const Sighting& sighting(int source) const { return sightings_[source]; }
  [[nodiscard]] int order() const { return range_.order; }
  [[nodiscard]] float energy() const { return energy_; }

 private:
  void step(WaveBasis& basis, const std::array<bool, kMaxSources>& in_use);
  void sight(WaveBasis& basis, const std::array<bool, kMaxSources>& in_use);
  [[nodiscard]] float diffuse_power() const;
  [[nodiscard]] float sample_count() const;
  [[nodiscard]] int bins_worth() const;

  const TrackingRange& range_;
  float kept_;
  RecentPeak peak_;
  simd::Matrix weights_, tiles_, squares_, covariance_, powers_;
  std::vector<float> recent_energies_;
  std::vector<float> diffuse_;  ///< For each order.
  std::array<Sighting, kMaxSources> sightings_{};
  float weight_ = 0;        ///< Of all that is in the covariance.
  float fresh_weight_ = 0;  ///< Of what came since the last fit.
  float freshness_ = 0;
  float energy_ = 0;
};

}  // namespace sectord
