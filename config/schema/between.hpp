#pragma once

#include <string>

#include "sectord/v1/settings.pb.h"

namespace sectord::config {

/// Sets one key of `to`, whose rule has `moves`, to where it is at `share` of the way from `from`.
///
/// Gains move evenly in dB, and faster below -60 dB. An angle takes the short way round, unless it changes by
/// a whole turn or more. Areas of direction_gains move if as many come as go, and otherwise fade in and out.
void move_between(v1::Settings from, v1::Settings& to, const std::string& key, double share);

}  // namespace sectord::config
