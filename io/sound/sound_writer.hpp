#pragma once

#include <sndfile.h>

#include <memory>

#include "io/sound/observer.hpp"
#include "io/sound/pending_file.hpp"
#include "io/sound/sound_format.hpp"

namespace sectord::io {

/// Writes a sound file. Until `finish` succeeds, whatever was at the path stays as it is.
class SoundWriter {
 public:
  SoundWriter(const std::string& path, const std::string& sample_format, const Shape& shape, Labels labels,
              Observer observer);

  void write(std::span<const float> interleaved);
  /// Warns of samples beyond full scale.
  void finish();

 private:
  void open_with_library();
  void write_flac_mask();
  /// In the highest bits.
  [[nodiscard]] std::span<const int> quantised(std::span<const float> samples);
  void write_bytes(std::string_view bytes);

  std::string name_;
  Shape shape_;
  Labels labels_;
  Observer observer_;
  SoundFormat format_;
  PendingFile pending_;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};  // Null for WAV, RF64 and BW64.
  std::vector<int> integers_;
  std::string packed_;
  std::int64_t data_bytes_ = 0;
  std::uint64_t dither_ = 1;
  float peak_ = 0;
};

}  // namespace sectord::io
