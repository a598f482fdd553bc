#pragma once

#include <variant>
#include <vector>

#include "core/array/ambisonics.hpp"
#include "core/array/array.hpp"
#include "core/array/microphone.hpp"
#include "core/layout/layout.hpp"
#include "core/mixing/decoding.hpp"
#include "core/output/settings.hpp"
#include "core/sources/settings.hpp"
#include "core/sphere/harmonics.hpp"
#include "core/sphere/patterns.hpp"

namespace sectord {

using Input = std::variant<Array, Ambisonics>;

[[nodiscard]] inline int input_order(const Input& input) {
  return std::visit([](const auto& source) { return source.order; }, input);
}

[[nodiscard]] inline int channel_count(const Input& input) {
  const auto* array = std::get_if<Array>(&input);
  return array != nullptr ? static_cast<int>(array->capsules.size()) : harmonic_count(input_order(input));
}

enum class Mode { kParametric, kLinear };
enum class Profile { kStudio, kLive };

/// An order that serves a range of frequencies.
struct OrderRange {
  int order = 1;
  double from_hz = 0;
  double to_hz = 0;

  bool operator==(const OrderRange&) const = default;
};

/// Everything that a renderer is designed from. Changing it takes a swap, except for its `Controls`.
struct RenderSettings {
  Input input = em32();
  Layout layout;
  Mode mode = Mode::kParametric;
  Profile profile = Profile::kStudio;
  double noise_boost_db = 20;
  int sector_order = kMaxOrder;             ///< Caps the order of every band.
  std::vector<OrderRange> sector_orders{};  ///< Each takes the place of `sector_order` within its range.
  Pattern sector_pattern = Pattern::kMaxRe;
  double direct_diffuse_balance = 0;  ///< 1 leaves only the direct sound, -1 only the diffuse.
  double parametric_blend = 1;        ///< 0 is the linear mode.
  double averaging_ms = 20;           ///< At 1 kHz.
  double decorrelation = 1;
  MicrophoneSettings microphone{};
  DecoderMethod decoder = DecoderMethod::kAllrad;  ///< Of the linear mode, like the next.
  DecoderWeighting decoder_weighting = DecoderWeighting::kDualBand;
  std::vector<DirectionGain> direction_gains{};
  bool ambix_output = false;
  /// Of the input's order, capped by `sector_order`, and in `sector_pattern`.
  std::optional<Preserve> sector_output{};
  bool align_distances = true;
  BassManagement bass_management{};
  Binaural binaural{};
  double source_separation = 1;  ///< 0 leaves all to the sector method.
  std::vector<Spot> spots{};     ///< Another number of them, or of beams, takes a swap.
  bool spots_in_ambix = false;
  std::vector<Beam> beams{};
  std::vector<SourceGain> source_gains{};

  [[nodiscard]] double parametric_share() const { return mode == Mode::kLinear ? 0 : parametric_blend; }

  bool operator==(const RenderSettings&) const = default;
};

}  // namespace sectord
