#pragma once

#include "sectord/v1/settings.pb.h"

/// What belongs to one venue's loudspeakers, and seldom to a file that is played elsewhere. `assigned` holds
/// what
/// --set names, which is meant.
namespace sectord::tool {

[[nodiscard]] v1::Settings without_venue(const v1::Settings& settings, const v1::Settings& assigned);

/// One for each such thing that shapes the sound.
[[nodiscard]] std::vector<std::string> venue_warnings(const v1::Settings& settings,
                                                      const v1::Settings& assigned);

}  // namespace sectord::tool
