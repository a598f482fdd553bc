#pragma once

#include <complex>
#include <span>

#include "core/layout/layout.hpp"
#include "core/simd/filters.hpp"

namespace sectord {

/// The bilinear transform of the usual analogue prototypes. Frequencies are held below the Nyquist frequency.
[[nodiscard]] simd::FilterSection design_section(const EqBand& band, int sample_rate);

/// At the frequency whose tan(pi f / rate) is `warped`.
[[nodiscard]] std::complex<double> section_response(const simd::FilterSection& section, double warped);

/// Of the sections, one after another.
[[nodiscard]] double power_gain_at(std::span<const simd::FilterSection> sections, double frequency_hz,
                                   int sample_rate);

/// By how much the bands, one after another, change the RMS of pink noise.
[[nodiscard]] double pink_noise_gain(std::span<const EqBand> bands, int sample_rate);

}  // namespace sectord
