#pragma once

#include <vector>

#include "core/math/glide.hpp"
#include "core/output/delay_line.hpp"
#include "core/output/noise_player.hpp"
#include "core/output/settings.hpp"
#include "core/simd/filters.hpp"

namespace sectord {

struct Alignment {
  double gain_db = 0;
  double delay_ms = 0;
};

/// What makes a loudspeaker sound as if it stood as far away as the layout's furthest.
[[nodiscard]] Alignment distance_alignment(const Loudspeaker& speaker, const Layout& layout);

/// A fourth-order Linkwitz-Riley filter.
[[nodiscard]] std::vector<EqBand> crossover_bands(bool subwoofer, double crossover_hz);

/// What each loudspeaker of a layout needs between panning and its channel: crossover, equaliser, level,
/// polarity and delay.
struct RoomDesign {
  /// With `align_distances`, nearer loudspeakers are delayed and turned down to match the furthest.
  RoomDesign(const Layout& layout, const BassManagement& bass, bool align_distances, int sample_rate);

  struct Feed {
    int channel = 0;      ///< From 0.
    double added_db = 0;  ///< To the loudspeaker's own gain.
    bool inverted = false;
    int delay_frames = 0;
    float loudest_noise = 1;  ///< The RMS of test noise that its filters raise to the most allowed.
  };

  [[nodiscard]] int longest_delay_frames() const;

  /// One row, with a gain for each feed. `layout` differs from the design's in its gains at most.
  [[nodiscard]] simd::Matrix gains(const Layout& layout) const;

  int channel_count;
  std::vector<Feed> feeds;  ///< The panned loudspeakers in their order, then the subwoofers.
  simd::Matrix routing;     ///< Panned loudspeakers by feeds.
  std::vector<simd::FilterRow> filters;
};

/// It is part of the renderer, so that any change to it but a gain is a crossfade.
class Room {
 public:
  /// `gains` are as the design gives them.
  Room(const RoomDesign& design, simd::ConstView gains, int hop);

  void go_to(simd::ConstView gains) { gains_.go_to(gains); }

  /// Takes a row for each sample, and returns a row for each channel. Those without a loudspeaker are zero.
  [[nodiscard]] simd::ConstView process(simd::ConstView panned, const NoiseHop& noise);

 private:
  void add(const NoiseHop& noise);

  const RoomDesign& design_;
  std::vector<simd::FilterRow> filters_;
  Glide gains_;
  bool delayed_;
  std::vector<DelayLine> delays_;
  simd::Matrix samples_, by_feed_, channels_;
};

}  // namespace sectord
