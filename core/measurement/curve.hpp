#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/layout/layout.hpp"
#include "core/math/quantile.hpp"

namespace sectord::measurement {

inline constexpr int kPointsPerOctave = 12;
inline constexpr int kPoints = 10 * kPointsPerOctave;

/// A value for each twelfth of an octave from 20 Hz on. Each third-octave band has its centre on one.
using Curve = std::array<double, kPoints>;

[[nodiscard]] double point_hz(double point);
/// The nearest.
[[nodiscard]] int point_at(double frequency_hz);

/// The level of powers that are averaged over this many points, which is even.
[[nodiscard]] Curve smoothed_db(const Curve& powers, int width = kPointsPerOctave / 3);

/// The powers behind these filters.
[[nodiscard]] Curve filtered(Curve powers, std::span<const EqBand> bands, int sample_rate);

[[nodiscard]] double median_within(const Curve& values, double from_hz, double to_hz);

}  // namespace sectord::measurement
