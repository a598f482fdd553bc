#pragma once

#include <memory>
#include <string>

#include "io/sound/decoder.hpp"

namespace sectord::io {

/// The one reader of sound files. It knows a format by its content, and refuses a file without frames. An
/// AmbiX adaptor matrix is applied.
class SoundReader final : public Stream {
 public:
  /// The path `-` is standard input.
  SoundReader(const std::string& path, Observer observer);

  [[nodiscard]] Shape shape() const override;
  /// Skips the channels that are null.
  int read(std::span<float* const> channels, int frames) override;
  /// Not for a pipe.
  void skip(std::int64_t frames) {
    decoder_->skip(frames);
    has_sound_ = has_sound_ || frames > 0;
  }

  /// The path, quoted for a message.
  [[nodiscard]] const std::string& name() const { return source_.name(); }
  [[nodiscard]] const Description& description() const { return decoder_->description; }

 private:
  Observer observer_;
  ByteSource source_;
  std::unique_ptr<Decoder> decoder_;
  std::vector<float> interleaved_;
  bool has_sound_ = false;
};

}  // namespace sectord::io
