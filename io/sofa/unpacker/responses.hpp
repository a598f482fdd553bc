#pragma once

#include "core/sphere/direction.hpp"
#include "io/sofa/unpacker/file.hpp"
#include "io/sofa/wire.hpp"

namespace sectord::io::unpacker {

struct Responses {
  wire::Header header;
  std::vector<Vec3> directions;
  std::vector<float> samples;  ///< By direction, receiver and tap.
};

/// Those from one distance, with their delays applied. Throws std::runtime_error.
[[nodiscard]] Responses read_responses(const File& file);

}  // namespace sectord::io::unpacker
