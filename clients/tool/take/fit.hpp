#pragma once

#include "clients/tool/signal/sound.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::tool {

/// Makes the take and the settings' input fit each other: an open Ambisonic order gets its value, spare
/// channels are left out and missing harmonics are silent. Throws if they cannot, with the likely cure.
[[nodiscard]] v1::Settings fit(Take& take, const v1::Settings& settings);

/// Warns if what the take says of itself contradicts the settings.
void check_claim(const Take& take, const v1::Settings& settings);

}  // namespace sectord::tool
