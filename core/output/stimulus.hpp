#pragma once

#include <atomic>
#include <memory>
#include <vector>

namespace sectord {

/// A signal for one loudspeaker, with room for what the inputs hear meanwhile. Between being handed over and
/// having `ended`, all but the atomics belong to the audio thread.
struct Stimulus {
  int channel = 0;     ///< From 1; 0 only listens.
  bool tuned = false;  ///< Whether it passes the loudspeaker's delay, equaliser, trim and polarity.
  /// Master gain lowers them, but never raises them.
  std::vector<float> samples;
  /// A row for each input, as long as `samples`.
  std::vector<std::vector<float>> heard;
  std::size_t played = 0;
  std::atomic<bool> cancelled = false;  ///< It then fades out within a hop.
  std::atomic<bool> ended = false;
};

/// While it is `active`, no programme reaches the loudspeakers.
struct Measuring {
  bool active = false;
  std::shared_ptr<Stimulus> stimulus{};
};

}  // namespace sectord
