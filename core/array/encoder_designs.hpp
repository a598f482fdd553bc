#pragma once

#include <functional>
#include <span>

#include "core/array/encoder.hpp"
#include "core/array/measured.hpp"

/// The ways to design an encoder. Each one's inputs are the capsules of its `array`.
namespace sectord {

/// Only a matrix, inputs by harmonics.
[[nodiscard]] EncoderDesign matrix_encoder(RealMatrix to_harmonics, const Framing& framing);

[[nodiscard]] EncoderDesign tikhonov_encoder(const Array& array, double noise_boost_db,
                                             const Framing& framing);

/// The measured encoder's formula on the array's model. Where capsules are missing, a plain inverse of their
/// directions would raise what aliases by up to 13 dB; this weighs that in, at a matrix for each bin.
[[nodiscard]] EncoderDesign least_squares_encoder(const Array& array, double noise_boost_db,
                                                  const Framing& framing);

/// The inverse modal strengths, with no limit to their noise.
[[nodiscard]] EncoderDesign inverse_encoder(const Array& array, const Framing& framing);

/// What a plane wave is to keep of each order at a frequency.
using OrderGains = std::function<std::vector<double>(double frequency_hz)>;

[[nodiscard]] EncoderDesign band_limited(EncoderDesign design, const OrderGains& gains,
                                         const Framing& framing);

/// Moreau et al. 2006, eq. 46, for the capsules `channels`. `to_room` has a column for
/// each harmonic.
[[nodiscard]] EncoderDesign measured_encoder(const MeasuredResponses::Sums& sums,
                                             std::span<const int> channels, const RealMatrix& to_room,
                                             double noise_boost_db);

/// The covariance of the harmonics in a diffuse field of unit power, aliasing included, for each bin. `array`
/// is null for Ambisonic input.
[[nodiscard]] std::vector<RealMatrix> diffuse_covariances(const Array* array, const EncoderDesign& design,
                                                          const Framing& framing);

}  // namespace sectord
