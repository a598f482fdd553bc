#pragma once

#include <cstdint>
#include <string>

#include "io/sound/sound_format.hpp"

namespace sectord::io {

/// The lowest byte first.
[[nodiscard]] std::string little_endian_bytes(std::uint64_t value, int count);

/// With its name, size and padding.
[[nodiscard]] std::string riff_chunk(const std::string& name, const std::string& body);

/// All that comes before the samples of a WAV, RF64 or BW64 file. Its length does not depend on `data_bytes`.
/// libsndfile would add a mask of its own choice, and cannot write BW64.
[[nodiscard]] std::string wave_header(const SoundFormat& format, const Shape& shape, const Labels& labels,
                                      std::int64_t data_bytes);

}  // namespace sectord::io
