#pragma once

#include <cstdint>
#include <string>

#include "io/sound/stream.hpp"

namespace sectord::io {

struct SoundFormat {
  int code = 0;                     ///< libsndfile's.
  int integer_bits = 0;             ///< 0 for float.
  std::int64_t expected_bytes = 0;  ///< 0 if unknown.
};

/// The container follows from the path's ending. An empty `sample_format` asks for the container's best.
/// Throws if the signal does not fit.
[[nodiscard]] SoundFormat choose_format(const std::string& path, const std::string& sample_format,
                                        const Shape& shape);

}  // namespace sectord::io
