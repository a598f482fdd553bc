#pragma once

#include <string>
#include <vector>

#include "io/sound/observer.hpp"

namespace sectord::io {

/// The files of a take, in the order of their channels: those of a folder, or the given ones. Numbers count
/// by their value, so that 2 comes before 10. Given names that differ in more than numbers keep their order.
[[nodiscard]] std::vector<std::string> take_files(std::vector<std::string> paths, const Observer& observer);

/// Whether they differ only in their numbers.
[[nodiscard]] bool is_same_series(const std::string& first, const std::string& second);

}  // namespace sectord::io
