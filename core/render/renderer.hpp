#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "core/mixing/blender.hpp"
#include "core/output/binaural.hpp"
#include "core/render/band_renderer.hpp"
#include "core/render/beams.hpp"
#include "core/render/control_feed.hpp"
#include "core/render/tap.hpp"
#include "core/render/treble_scout.hpp"
#include "core/sources/tracker.hpp"

namespace sectord {

/// Runs a plan hop by hop, in memory that it allocates when it is built. This is the part that a swap
/// replaces.
class Renderer {
 public:
  /// With the controls of the plan's own settings, unless others are given.
  explicit Renderer(std::shared_ptr<const Plan> plan, const std::optional<Controls>& controls = std::nullopt);
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer() = default;

  [[nodiscard]] const Plan& plan() const { return *plan_; }
  [[nodiscard]] StageTimes& times() { return times_; }

  /// As ControlFeed's. A control thread may call it while the audio thread calls the rest.
  int move(const Controls& controls) { return feed_.move(controls); }

  /// Takes a hop with a row for each input, and returns one for each bus with a row for each of its channels.
  /// With spots, the hop has kInputRows.
  [[nodiscard]] PerBus<simd::ConstView> process(simd::ConstView inputs, const NoiseHop& noise = {},
                                                const Turn& head = {});

  void report(AnalysisFrame& frame) const;

  /// Goes on from what the renderer that it replaces has learnt of the scene. Real-time safe.
  void adopt(const Renderer& other);

  [[nodiscard]] Tracker& tracker() { return tracker_; }

 private:
  void adopt_gains(const Renderer& other);
  [[nodiscard]] bool take_tables(const ControlTables& tables);
  void follow_controls();
  void trim(simd::ConstView inputs);
  void follow_sources();
  void turn_sources();
  void analyse_and_mix(RawSpectrum raw);
  [[nodiscard]] simd::ConstView panned_samples();

  std::shared_ptr<const Plan> plan_;
  ControlFeed feed_;
  LiveControls controls_;
  /// What the last tables held. They themselves are gone once newer ones are fetched.
  const Steering* last_steering_;
  Balance last_balance_;
  int moving_hops_ = 0;
  bool linear_runs_;
  Glide trims_;
  StageTimes times_;
  AnalysisBank analysis_;
  Encoder encoder_;
  Tracker tracker_;
  SourcePans pans_;
  TrebleScout scout_;
  SeparationWorkspace separation_;
  std::optional<GainLearner> gain_learner_;
  std::map<int, Workspace> workspaces_;
  std::vector<BandRenderer> bands_;
  LinearDecoder linear_;
  std::optional<Blender> blender_;
  SynthesisBank synthesis_;
  PerBus<std::optional<Tap>> taps_;
  simd::Matrix trimmed_, samples_, spectrum_;
  simd::Matrix sector_gains_;
  Room room_;
  std::optional<Headphones> headphones_;
  TrackedSources in_room_{};
  std::optional<Spots> spots_;
  std::optional<Beams> beams_;
};

}  // namespace sectord
