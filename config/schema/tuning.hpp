#pragma once

#include <string>
#include <vector>

#include "sectord/v1/settings.pb.h"

namespace sectord::config {

// A room's tuning: the trims, delays, polarity and eq that `outputs` adds to the layout's own.

/// Adds it to the loudspeakers on the same channels. Returns warnings: of what a layout cannot hold, and of
/// loading the result on top of `outputs`. Throws KeyError if the sums are too much for a loudspeaker.
[[nodiscard]] std::vector<std::string> add_tuning(v1::Layout& layout, const v1::Settings& settings);

/// Warns that an export of the layout that plays lacks it, if there is any.
[[nodiscard]] std::vector<std::string> tuning_left_out(const v1::Settings& settings);

/// Warns where the layout's own tuning is that of `outputs` once more.
[[nodiscard]] std::vector<std::string> repeated_tuning(const v1::Settings& settings);
/// Warns of the other channels where a change loads an export with tuning while `outputs` stays. Their sums
/// show it only beside the previous layout.
[[nodiscard]] std::vector<std::string> reloaded_tuning(const v1::Settings& current, const v1::Settings& next);

}  // namespace sectord::config
