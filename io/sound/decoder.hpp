#pragma once

#include <memory>

#include "io/sound/byte_source.hpp"
#include "io/sound/description.hpp"
#include "io/sound/observer.hpp"
#include "io/sound/stream.hpp"

namespace sectord::io {

/// One file's samples, as they are stored.
class Decoder {
 public:
  virtual ~Decoder() = default;

  /// Frame by frame. Returns the number of frames, which falls short only at the end.
  virtual int read(float* samples, int frames) = 0;
  /// Not for a pipe.
  virtual void skip(std::int64_t frames) = 0;

  Shape shape;
  Description description;  ///< A pipe's may grow at its end.
};

/// For plain samples in WAV, RF64, BW64 and W64, whose lengths libsndfile gets wrong in pipes and after a
/// crash. Null, with nothing of `source` passed, for anything else. Both arguments must outlive it.
[[nodiscard]] std::unique_ptr<Decoder> open_wave(ByteSource& source, const Observer& observer);

/// Whatever libsndfile reads. Throws std::invalid_argument, naming the format if it is a known one.
[[nodiscard]] std::unique_ptr<Decoder> open_other(ByteSource& source, const std::string& path,
                                                  const Observer& observer);

}  // namespace sectord::io
