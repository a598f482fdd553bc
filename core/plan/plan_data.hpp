#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/array/encoder.hpp"
#include "core/array/gain_learner.hpp"
#include "core/bands/band_edges.hpp"
#include "core/layout/panner.hpp"
#include "core/mixing/linear_decoder.hpp"
#include "core/output/room.hpp"
#include "core/output/turned_speakers.hpp"
#include "core/plan/plan.hpp"
#include "core/sectors/capsule_analyser.hpp"
#include "core/sectors/sector_analyser.hpp"
#include "core/sources/wave_fit.hpp"
#include "core/sources/zone.hpp"

namespace sectord {

/// What the bands of one order share. Order 0 stands for the capsules.
struct OrderPlan {
  MapGrid grid;
  int channel_count = 0;
  RealMatrix decoder{};  ///< Harmonics by loudspeakers. The controls make the prototype of it.
  std::optional<SectorTables> sectors{};
  simd::Matrix to_first_order{};  ///< From the capsules.
};

struct BandPlan {
  Band band;
  int update_phase = 0;  ///< The hop, counted within `Timing::update_hops`, on which it is solved.
  float averaging_ms = 0;
  simd::Matrix
      input_gains;         ///< One row. Undoes the encoder's droop, and drops the orders that the band omits.
  int level_channels = 0;  ///< The band is as loud as the mean of this many of its first channels.
  std::optional<CapsuleTables> capsules;
  std::vector<Zone> zones;
  /// For each row of the prototype: takes out the channels that are mostly a microphone's errors. That serves
  /// where the sources leave nothing else.
  std::vector<float> calm_gains;
};

struct Timing {
  int observe_hops = 0;    ///< Frames overlap, so only one in this many is analysed.
  int update_hops = 0;     ///< A multiple of `observe_hops`.
  int lookahead_hops = 0;  ///< The sound waits this long, so that an onset meets its own matrix.
};

struct FrontEnd;

/// Its tables are the same whatever the controls in its settings.
struct Plan {
  Plan(const RenderSettings& render_settings, int sample_rate);

  /// The measured encoder has the capsules' gains in its responses.
  [[nodiscard]] bool has_measured_gains() const {
    return settings.microphone.encoding == Encoding::kMeasured;
  }

  [[nodiscard]] int mix_columns() const { return panner.speaker_count() + source_columns; }

  RenderSettings settings;
  Framing framing;
  Timing timing;
  std::vector<Loudspeaker> speakers;  ///< Those that are panned to, in the order of the matrices' columns.
  Panner panner;
  RoomDesign room;
  std::optional<Head> head;
  std::optional<Partitions> ear_filters;  ///< From `speakers`.
  std::optional<TurningTables> turning;
  std::vector<int> channels;   ///< The inputs in use, from 0.
  std::optional<Array> array;  ///< Their capsules, in the microphone's position but not turned.
  int order = 0;               ///< Of the encoder.
  int harmonic_bins = 0;       ///< The capsules take over from this bin.
  EncoderTables encoder;
  simd::Matrix capsule_filter;  ///< Laid out like a raw spectrum, with one column.
  std::map<int, OrderPlan> orders;
  std::vector<BandPlan> bands;
  std::vector<TrackingRange> tracking_ranges;
  int source_columns =
      0;  ///< On headphones the sources are not panned, and follow the loudspeakers' columns.
  std::vector<std::string> linear_warnings;
  LinearTables linear;
  PerBus<std::optional<LinearTables>> taps;
  int filling_hops = 0;  ///< Until the first sound has come all the way through.
  PlanSummary summary;
  PlanSummary parametric_summary;  ///< At a blend of 1, without what other controls add.
  std::vector<OrderRange> linear_ranges;

 private:
  Plan(RenderSettings render_settings, const Framing& grid, const FrontEnd& front);
};

}  // namespace sectord
