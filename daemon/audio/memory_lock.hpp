#pragma once

#include <optional>
#include <string>

namespace sectord::audio {

/// Keeps the whole process in RAM, so that the audio thread never waits for a page. Returns why not, if the
/// limits forbid it.
[[nodiscard]] std::optional<std::string> lock_memory();

}  // namespace sectord::audio
