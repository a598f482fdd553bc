#pragma once

#include "daemon/audio/tap.hpp"
#include "io/sound/growing_wave.hpp"

namespace sectord::takes {

/// One file of a recording, with the tap that fills it. It starts with what the tap holds already.
class Track {
 public:
  /// The ports carry the sound `latency_frames` after it was heard. Throws std::system_error, as `drain`
  /// does.
  Track(const std::filesystem::path& path, std::shared_ptr<audio::Tap> tap, int sample_rate,
        int latency_frames, std::string chunks);

  /// Writes what has come. A loss becomes silence with a marker, so that the rest keeps its time.
  void drain();
  /// On the scale of the tap's `offered`.
  void mark(std::int64_t offered, const std::string& text) { file_.mark(offered - first_, text); }

  [[nodiscard]] const std::shared_ptr<audio::Tap>& tap() const { return tap_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::int64_t first() const { return first_; }
  [[nodiscard]] io::GrowingWave& file() { return file_; }

 private:
  std::filesystem::path path_;
  std::shared_ptr<audio::Tap> tap_;
  int sample_rate_;
  std::int64_t first_;
  io::Block block_;
  io::GrowingWave file_;
};

}  // namespace sectord::takes
