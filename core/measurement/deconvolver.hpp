#pragma once

#include "core/engine/offline.hpp"
#include "core/measurement/pickup.hpp"
#include "core/scene/fft.hpp"

namespace sectord::measurement {

/// What a recording of one sweep must hold around the sweep's start.
inline constexpr double kBeforeSweepS = 0.6;
inline constexpr double kAfterSweepStartS = 2.2;

/// Impulse responses, from kBeforeSweepS ahead of the sweep's start, to a second after it.
struct Deconvolved {
  Signals channels;             ///< Those in use, trimmed.
  std::vector<double> treble;   ///< Their summed energy, in the band that directions are found in.
  std::vector<double> bass;     ///< The pressure below 400 Hz.
  std::vector<float> pressure;  ///< True only in the bass.
};

class Deconvolver {
 public:
  /// The recorder's clock runs `clock` times as fast as the player's.
  Deconvolver(const Pickup& pickup, double clock);

  /// `start` is the frame at which the sweep was played, and `level_db` its RMS.
  [[nodiscard]] Deconvolved operator()(const Signals& recording, int start, double level_db);

 private:
  const Pickup& pickup_;
  int size_;
  scene::Fft fft_;
  scene::Spectrum inverse_;
  std::vector<float> treble_gains_, bass_gains_;
};

}  // namespace sectord::measurement
