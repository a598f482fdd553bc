#pragma once

#include <string>
#include <vector>

#include "core/array/measured.hpp"

/// Faults of a head's responses, which must have two receivers.
namespace sectord {

/// Whether sound from the left reaches the second receiver louder or, at the same level, sooner.
[[nodiscard]] bool is_mirrored(const ImpulseResponses& head);

/// What would put sound in the wrong place: left and right confused, or directions not measured.
[[nodiscard]] std::vector<std::string> head_warnings(const ImpulseResponses& head);

}  // namespace sectord
