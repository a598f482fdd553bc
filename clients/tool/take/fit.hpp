#pragma once

#include "clients/tool/signal/sound.hpp"
#include "config/schema/settings.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::tool {

/// Makes the take and the settings' input fit each other: an open Ambisonic order gets its value, spare
/// channels are left out and missing harmonics are silent. Throws if they cannot, with the likely cure.
[[nodiscard]] v1::Settings fit(Take& take, const v1::Settings& settings);

/// The settings with the microphone that the daemon has noted in the take, if any. What is `assigned` wins,
/// and an assigned input sets the note aside.
[[nodiscard]] v1::Settings with_own_microphone(const Take& take, const v1::Settings& settings,
                                               const config::Update& assigned);

/// Warns if what the take says of itself contradicts the settings.
void check_claim(const Take& take, const v1::Settings& settings);

}  // namespace sectord::tool
