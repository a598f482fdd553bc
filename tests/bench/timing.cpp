#include "timing.hpp"

#include "core/scene/sounds.hpp"
#include "tests/reference/listening.hpp"

namespace sectord::bench {

Signals busy_scene(const Input& input, int sample_rate) {
  const std::vector<scene::Source> sources{{scene::voice(sample_rate, 1), 20},
                                           {scene::plucks(sample_rate, 2), -75, 10},
                                           {scene::white_noise(3), 140, 35, 0, -15}};
  return reference::record({input, sample_rate, sources, scene::Room{}, -75}, kSceneFrames);
}

double quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  return values[std::lround(share * static_cast<double>(values.size() - 1))];
}

LoadTrial::LoadTrial(const RenderSettings& settings, int sample_rate, const OutputSettings& output,
                     bool tracks_head)
    : inputs_(busy_scene(settings.input, sample_rate)),
      sample_rate_(sample_rate),
      spots_(static_cast<int>(settings.spots.size())),
      tracks_head_(tracks_head) {
  inputs_.resize(inputs_.size() + spots_, inputs_[0]);
  const auto plan = design_plan(settings, sample_rate);
  engine_ = std::make_unique<Engine>(plan, output);
  outputs_.assign(summary(*plan).output_channels, std::vector<float>(kSceneFrames));
}

void LoadTrial::play_once() {
  constexpr int kPeriod = 128;
  const auto analysis = std::make_unique<AnalysisFrame>();
  MeterFrame meters;
  double seconds = 0;
  for (int at = 0; at < kSceneFrames; at += kPeriod) {
    if (tracks_head_) engine_->turn_head(Turn::of({.yaw_deg = 360.0 * at / kSceneFrames, .pitch_deg = 10}));
    seconds += thread_seconds([&] { process_period(*engine_, inputs_, outputs_, at, kPeriod, spots_); });
    // A full ring would spare the engine its reports.
    (void)engine_->read_analysis(*analysis);
    (void)engine_->read_meters(meters);
  }
  seconds_.push_back(seconds);
}

void LoadTrial::fall_silent() {
  for (std::vector<float>& input : inputs_) std::ranges::fill(input, 0.0F);
  seconds_.clear();
  silent_ = true;
}

double LoadTrial::percent() const {
  return 100 * quantile(seconds_, silent_ ? 1 : 0) * sample_rate_ / kSceneFrames;
}

}  // namespace sectord::bench
