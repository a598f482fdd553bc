#pragma once

#include <span>

#include "core/engine/offline.hpp"
#include "core/evaluation/trial.hpp"

namespace sectord::evaluation {

/// What a renderer adds to held notes: the energy at other frequencies, over all channels, against the whole.
struct Purity {
  double tone_db = 0;   ///< The worst of single tones from 45 Hz to 14 kHz.
  double chord_db = 0;  ///< The mean of intervals and chords whose notes come from different directions.
  double worst_chord_db = 0;
};

/// An array's capsules differ in gain by 0.5 dB, as a real one's do, and have no noise. Takes about a second.
[[nodiscard]] Purity purity(const RenderSettings& settings, std::uint32_t seed);

/// The same measure for any signals at kSampleRate, in `count` frames from `first`.
[[nodiscard]] double beside_tones_db(const Signals& channels, std::span<const double> tones_hz, int first,
                                     int count);

}  // namespace sectord::evaluation
