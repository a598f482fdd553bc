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

  /// Its bins of a spectrum, as its filters take them.
  template <typename View>
  [[nodiscard]] View rows_of(View frame) const {
    return capsules ? View{frame.data, frame.rows / 2, 2 * frame.stride, 2 * frame.stride} : frame;
  }

  /// Makes a column of a spectrum from what the filters of one wave have found.
  void write(simd::View spectrum, int wave, float gain, simd::ConstView found) const {
    for (int row = 0; row < found.rows; ++row) {
      if (!capsules) {
        spectrum[row][wave] = gain * found[row][wave];
        continue;
      }
      const std::complex<float> turn = gain * capsules->turns[row];
      spectrum[2 * row][wave] = turn.real() * found[row][2 * wave] - turn.imag() * found[row][2 * wave + 1];
      spectrum[2 * row + 1][wave] =
          turn.real() * found[row][2 * wave + 1] + turn.imag() * found[row][2 * wave];
    }
  }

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
