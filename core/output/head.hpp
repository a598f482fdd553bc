#pragma once

#include "core/bands/convolver.hpp"
#include "core/output/settings.hpp"

namespace sectord {

/// In samples: where a response first reaches a fifth of its peak.
[[nodiscard]] double onset_of(std::span<const float> response);

/// A head's responses, ready to be played toward any direction. Its diffuse-field colour and the delay of its
/// earliest onset are taken out, and each response's own delay is kept apart, so that neighbours add without
/// combing.
class Head {
 public:
  /// Throws std::invalid_argument unless `measured` has two receivers.
  Head(const MeasuredResponses& measured, const Framing& framing);

  [[nodiscard]] int tap_count() const { return tap_count_; }

  /// Writes a row for each ear, between the nearest measured directions. `scratch` is of the same size.
  /// Continuous in `direction`, and real-time safe.
  void interpolate(simd::View ears, simd::View scratch, Vec3 direction) const;

  /// From loudspeakers to the two ears.
  [[nodiscard]] Partitions filters(const std::vector<Vec3>& loudspeakers) const;

 private:
  int hop_, tap_count_;
  std::vector<Vec3> directions_;
  simd::Matrix aligned_;        ///< A row for each direction and ear.
  std::vector<double> delays_;  ///< In samples, for each row.
};

}  // namespace sectord
