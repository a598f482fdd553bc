#pragma once

#include <span>

#include "core/engine/offline.hpp"
#include "core/scene/scene.hpp"

/// Makes signals for the engine, and measures what comes out of it.
namespace sectord::reference {

inline constexpr int kRate = 48000;

/// A rigid sphere with two ears, measured at 44.1 kHz.
[[nodiscard]] std::shared_ptr<const MeasuredResponses> spherical_head();

/// With a `directivity` it is open, and otherwise rigid.
[[nodiscard]] Array array_on(const std::vector<Vec3>& directions, double radius_m, int order,
                             double directivity = 0);

[[nodiscard]] Signals record(const scene::Scene& scene, int frames);

/// White noise from one direction, in free field.
[[nodiscard]] Signals plane_wave(const Input& input, Vec3 direction, int frames, int sample_rate = kRate);

/// Unrelated white noise from all around, as loud as `plane_wave` in sum.
[[nodiscard]] Signals diffuse_field(const Input& input, int frames);

[[nodiscard]] double mean_square(std::span<const float> signal);

/// The channels' summed mean square in `count` frames from `first`.
[[nodiscard]] double power(const Signals& channels, std::size_t first, std::size_t count);

/// Summed over the channels, in the frames from `first` to `end`, against the level of the scenes' test
/// sounds.
[[nodiscard]] double level_db(const Signals& channels, int first, int end);

[[nodiscard]] Vec3 energy_vector(const Layout& layout, const Signals& channels, int first, int end);

/// The largest sample from `first` on that is left when a steady tone is filtered out. A jump in a channel
/// shows here at its full height.
[[nodiscard]] double largest_click(const Signals& channels, std::size_t first, double tone_hz,
                                   int sample_rate = kRate);

/// The largest click in decibels, against the tone's amplitude.
[[nodiscard]] double worst_click_db(const Signals& channels, double tone_hz, int first);

}  // namespace sectord::reference
