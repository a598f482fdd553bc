#pragma once

#include <chrono>
#include <filesystem>

#include "io/sound/sound_format.hpp"

namespace sectord::io {

/// A Broadcast Wave file of floats that can be opened at any moment of its recording, and turns into RF64 at
/// 4 GB. Its functions throw std::system_error.
class GrowingWave {
 public:
  /// It never replaces a file. `start` is when the first frame was heard. `chunks` go ahead of the samples.
  GrowingWave(const std::filesystem::path& path, Shape shape, std::chrono::system_clock::time_point start,
              std::string chunks);
  ~GrowingWave();
  GrowingWave(const GrowingWave&) = delete;
  GrowingWave& operator=(const GrowingWave&) = delete;

  /// After a failure, the frames that fitted are kept.
  void write(std::span<const float> interleaved);
  void write_silence(std::int64_t frames);
  /// Returns false if the room for markers is used up. It holds 400 with texts of 80 bytes.
  bool mark(std::int64_t frame, const std::string& text);

  /// Brings the header up to date, so that all so far outlasts a kill.
  void publish();
  /// The same for a power cut.
  void sync();

  /// Whether the file has lost its name, and so what is written is lost too.
  [[nodiscard]] bool is_deleted() const;
  [[nodiscard]] std::int64_t frames() const { return frames_; }

 private:
  [[nodiscard]] std::string header() const;
  [[nodiscard]] std::int64_t end() const;

  Shape shape_;
  std::string started_at_, chunks_;
  std::string cues_, labels_;
  int marker_count_ = 0;
  std::int64_t frames_ = 0;
  std::int64_t header_bytes_ = 0;
  int descriptor_ = -1;
};

}  // namespace sectord::io
