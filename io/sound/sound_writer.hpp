#pragma once

#include <random>

#include "io/sound/pending_file.hpp"
#include "io/sound/sound_format.hpp"
#include "io/sound/sound_reader.hpp"

namespace sectord::io {

/// Writes a sound file. Until `finish` succeeds, whatever was at the path stays as it is.
class SoundWriter {
 public:
  SoundWriter(const std::string& path, const std::string& sample_format, const Shape& shape,
              Observer observer);

  void write(std::span<const float> interleaved);
  /// Warns of samples beyond full scale.
  void finish();

 private:
  [[nodiscard]] std::span<const int> quantised(std::span<const float> samples);

  std::string name_;
  Observer observer_;
  SoundFormat format_;
  PendingFile pending_;
  SoundHandle file_{nullptr, sf_close};
  std::vector<int> integers_;
  std::minstd_rand dither_;
  float peak_ = 0;
};

}  // namespace sectord::io
