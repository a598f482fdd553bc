#pragma once

#include "core/engine/offline.hpp"

namespace sectord::takes {

/// Puts `head` after `tail`. If the one runs on into the other, every sample stays. Otherwise they overlap in
/// a crossfade as long as the shorter.
void join(Signals& tail, const Signals& head);

}  // namespace sectord::takes
