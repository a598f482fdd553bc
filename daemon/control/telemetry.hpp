#pragma once

#include <memory>

#include "core/health/meters.hpp"
#include "core/render/analysis.hpp"
#include "daemon/audio/session.hpp"
#include "daemon/control/topic.hpp"

namespace sectord::control {

/// A frame with the rate of its clock.
template <typename Frame>
struct Timed {
  Frame frame{};
  int sample_rate = 0;
};

/// Fans out what the audio thread has measured.
class Telemetry {
 public:
  /// Publishes all that is new. Call it from one thread, also while nobody listens, so that a new listener
  /// gets nothing stale.
  void drain(audio::Session& session) {
    analysis_frame_->sample_rate = meter_frame_.sample_rate = session.sample_rate();
    while (session.read_analysis(analysis_frame_->frame)) analysis_.publish(*analysis_frame_);
    while (session.read_meters(meter_frame_.frame)) meters_.publish(meter_frame_);
  }

  [[nodiscard]] Topic<Timed<AnalysisFrame>>& analysis() { return analysis_; }
  [[nodiscard]] Topic<Timed<MeterFrame>>& meters() { return meters_; }

 private:
  std::unique_ptr<Timed<AnalysisFrame>> analysis_frame_ = std::make_unique<Timed<AnalysisFrame>>();
  Timed<MeterFrame> meter_frame_;
  Topic<Timed<AnalysisFrame>> analysis_;
  Topic<Timed<MeterFrame>> meters_;
};

}  // namespace sectord::control
