#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/array/measured.hpp"
#include "core/calibration/radius.hpp"
#include "core/scene/fft.hpp"

/// Capsule trims, from a diffuse field or from impulse responses (Moreau et al. 2006, sections 6.1.2
/// and 6.2.3).
namespace sectord {

struct Calibration {
  /// Beyond this, the field was not diffuse, or the responses do not fit the array.
  static constexpr double kMostUnevennessDb = 1;

  std::vector<double> trims_db;  ///< They average 0. A faulty capsule's is 0.
  std::vector<int> dead;         ///< Counted from 1: far from the others' level, or deaf to what they hear.
  std::vector<int> inverted;     ///< Counted from 1.
  std::vector<int> unsteady;     ///< Counted from 1: their level changed during the recording. No trim.
  std::vector<int> mispatched;   ///< Counted from 1: channels that seem to carry another's capsule.
  /// The RMS difference between the trimmed capsules in the treble, where direction matters.
  double unevenness_db = 0;
  FoundRadius radius;
};

/// Eq. 44, which allows for directions that were not measured. Throws std::invalid_argument if most capsules
/// are silent or unrelated.
[[nodiscard]] Calibration calibrate(const Array& array, const ImpulseResponses& responses);

/// Compares the capsules' levels below ka = 0.8, where a sphere casts little shadow.
class DiffuseCalibrator {
 public:
  DiffuseCalibrator(const Array& array, int sample_rate);

  void add(std::span<float* const> capsules, int frames);

  /// Throws std::invalid_argument if the recording was too short, silent, tonal, or only the capsules' own
  /// noise.
  [[nodiscard]] Calibration result() const;

 private:
  static constexpr int kOctaves = 5;

  /// Weighted sums of a capsule's level against the median one's, frame by frame.
  struct Drift {
    double weight = 0;
    double sum_db = 0;
    double sum_of_squares = 0;
  };

  void analyse_frame();
  void add_to_radius(const std::vector<scene::Spectrum>& spectra);
  void add_drift(const std::vector<double>& powers);
  [[nodiscard]] std::vector<int> unsteady_capsules() const;
  void require_broad_spectrum() const;

  Array array_;
  int frame_size_;
  double bin_hz_;
  scene::Fft fft_;
  std::vector<float> window_;
  std::array<int, kOctaves + 1> edge_bins_{};
  std::vector<std::vector<float>> pending_;
  RealMatrix powers_;             ///< Octaves by capsules.
  RealMatrix covariance_;         ///< In the bass.
  std::vector<double> spectrum_;  ///< Power by bin, of all capsules.
  std::vector<Drift> drifts_;
  RadiusFinder radius_finder_;
  int frame_count_ = 0;
};

}  // namespace sectord
