#pragma once

#include <sndfile.h>

#include <memory>
#include <string>

#include "io/sound/observer.hpp"
#include "io/sound/stream.hpp"

namespace sectord::io {

using SoundHandle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

/// The sizes in a WAV header have 32 bits.
inline constexpr std::int64_t kMaxWavBytes = 0xFFFF'FFFF;

/// The one reader of sound files. It knows a format by its content, and refuses a file without frames.
class SoundReader final : public Stream {
 public:
  enum class Repeat { kOnce, kForever };

  /// The path `-` is standard input.
  SoundReader(const std::string& path, Observer observer, Repeat repeat = Repeat::kOnce);

  [[nodiscard]] Shape shape() const override;
  int read(std::span<float* const> channels, int frames) override;

  /// The path, quoted for a message.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool marked_as_fuma() const;

 private:
  void check_length(const std::string& path) const;
  [[nodiscard]] bool length_is_known() const;
  int read_interleaved(float* samples, int frames);

  std::string name_;
  Observer observer_;
  Repeat repeat_;
  SF_INFO info_{};
  SoundHandle file_{nullptr, sf_close};
  std::vector<float> interleaved_;
  std::int64_t position_ = 0;
};

}  // namespace sectord::io
