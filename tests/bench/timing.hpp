#pragma once

#include <memory>
#include <vector>

#include "core/engine/offline.hpp"
#include "core/render/thread_clock.hpp"

namespace sectord::bench {

/// A whole number of the longest periods measured.
inline constexpr int kSceneFrames = 192 * 256;

/// Three sources in a room, with capsule noise, so that every band and cell has work.
[[nodiscard]] Signals busy_scene(const Input& input, int sample_rate);

/// The value that `share` of the values do not exceed.
[[nodiscard]] double quantile(std::vector<double> values, double share);

/// Plays the busy scene through an engine again and again, in periods of 128 frames.
class LoadTrial {
 public:
  LoadTrial(const RenderSettings& settings, int sample_rate, const OutputSettings& output = {},
            bool tracks_head = false);

  void play_once();
  /// From now on it plays silence, and the times so far no longer count.
  void fall_silent();
  /// Of one core. For sound it is the quickest pass, since other work on the machine only adds time. For
  /// silence it is the slowest, since denormals would show only while the sound dies away.
  [[nodiscard]] double percent() const;

 private:
  std::unique_ptr<Engine> engine_;
  Signals inputs_;
  int sample_rate_;
  Signals outputs_;
  std::vector<double> seconds_;
  int spots_;
  bool tracks_head_;
  bool silent_ = false;
};

/// What the core's multiply-add units can do at most, with the kernels' instruction set.
[[nodiscard]] double peak_gflops();

}  // namespace sectord::bench
