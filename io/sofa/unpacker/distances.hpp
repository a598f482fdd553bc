#pragma once

#include <cstddef>
#include <vector>

#include "core/sphere/direction.hpp"

namespace sectord::io::unpacker {

/// The rising indices of the places at the farthest distance that covers the measured directions. If none
/// does, as when each loudspeaker has its own distance, each direction keeps its farthest place.
[[nodiscard]] std::vector<std::size_t> at_one_distance(const std::vector<Vec3>& places);

}  // namespace sectord::io::unpacker
