#pragma once

#include <list>

#include "io/sound/sound_reader.hpp"

namespace sectord::io {

/// A recording: one file, or mono files side by side, which may be those of a folder.
class Take final : public Stream {
 public:
  static constexpr int kSilence = 0;

  Take(const std::vector<std::string>& paths, const Observer& observer);

  /// From now on it has these of its present channels, counted from 1, or kSilence.
  void pick(const std::vector<int>& channels);

  [[nodiscard]] Shape shape() const override;
  int read(std::span<float* const> channels, int frames) override;

  /// For a message.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  /// Frames read so far.
  [[nodiscard]] std::int64_t position() const { return position_; }
  /// Of the channels that it has now.
  [[nodiscard]] Description description() const;

 private:
  std::vector<std::string> files_;
  std::string name_;
  std::list<SoundReader> readers_;
  Shape whole_;
  std::vector<int> picked_;
  std::int64_t position_ = 0;
};

}  // namespace sectord::io
