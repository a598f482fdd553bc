#pragma once

#include <jack/jack.h>

#include <memory>
#include <string>
#include <vector>

namespace sectord::audio {

/// Copies and frees a list of names that libjack has given, which may be null.
[[nodiscard]] inline std::vector<std::string> take_port_names(const char** list) {
  const std::unique_ptr<const char*, decltype(&jack_free)> owned(list, jack_free);
  std::vector<std::string> names;
  for (; list != nullptr && *list != nullptr; ++list) names.emplace_back(*list);
  return names;
}

}  // namespace sectord::audio
