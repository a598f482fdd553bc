#pragma once

#include "core/sphere/direction.hpp"
#include "io/sofa/unpacker/axes.hpp"

namespace sectord::io::unpacker {

/// Where the sound came from, in metres, by measurement and emitter of Data.IR, whose axes are `data`. It is
/// as the listener sees it, so a turntable under the microphone is as good as a moving source.
[[nodiscard]] std::vector<Vec3> emitter_places(const File& file, const Axes& data);

/// Whether ReceiverPosition has two receivers, the first on the right and the second on the left.
[[nodiscard]] bool lists_right_ear_first(const File& file, const Axes& data);

}  // namespace sectord::io::unpacker
