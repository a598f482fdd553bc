#pragma once

#include <cstdint>
#include <string>

#include "io/sound/stream.hpp"

namespace sectord::io {

enum class Container { kWav, kRf64, kBw64, kW64, kCaf, kFlac };

struct SoundFormat {
  Container container = Container::kWav;
  int bits = 32;
  bool is_float = true;
  bool adm = false;
  std::int64_t expected_bytes = 0;  ///< 0 if unknown.
};

/// What a written file says of its channels.
struct Labels {
  std::uint32_t mask = 0;       ///< WAV's; 0 says nothing.
  std::string adm_chunks{};     ///< See adm.hpp.
  bool mask_is_wanted = false;  ///< The user has asked for it.
  std::string other_chunks{};
  std::string started_at{};  ///< As in 2026-03-0119:30:00, for a file with a time stamp.
};

/// The container follows from the path's ending. An empty `sample_format` asks for the container's best.
/// Throws if the signal does not fit.
[[nodiscard]] SoundFormat choose_format(const std::string& path, const std::string& sample_format,
                                        const Shape& shape, bool adm);

}  // namespace sectord::io
