#pragma once

#include <optional>
#include <vector>

#include "core/array/array.hpp"
#include "core/simd/matrix.hpp"

namespace sectord {

/// Neighbouring bins in which a plane wave gives the channels one pattern: a band of harmonics, or a few bins
/// of the capsules. A capsules' pattern is complex, so there a bin is taken as one row, with the real and
/// then the imaginary parts, and a source as two signals.
struct Zone {
  struct Capsules {
    std::vector<Vec3> directions;
    AngularResponse response;                ///< At the zone's centre.
    std::complex<double> gain;               ///< Of the equaliser there.
    std::vector<std::complex<float>> turns;  ///< For each bin: what is left to turn a source's phase by.
  };

  [[nodiscard]] int parts() const { return capsules ? 2 : 1; }

  int first_bin = 0;  ///< Within its band.
  int bin_count = 0;
  simd::Matrix responses;      ///< One row: each channel's gain for a plane wave.
  simd::Matrix errors;         ///< One row: the power by which a real microphone misses a unit wave.
  std::vector<float> gains{};  ///< Those that the band has given its harmonics.
  std::optional<Capsules> capsules{};
  int design_hops = 0;   ///< The filters are renewed once in this many hops,
  int design_phase = 0;  ///< on this one.
};

}  // namespace sectord
