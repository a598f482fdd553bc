#pragma once

#include "daemon/audio/options.hpp"
#include "sectord/v1/ports.pb.h"
#include "sectord/v1/settings.pb.h"

/// Between the schema's lists of ports and the names of the client's ports.
namespace sectord::control {

[[nodiscard]] audio::Patch patch_of(const v1::Settings& settings);

/// `options`, starting with the patch of `settings`.
[[nodiscard]] audio::JackOptions with_patch(audio::JackOptions options, const v1::Settings& settings);

[[nodiscard]] v1::ListPortsResponse ports_message(const audio::PortListing& listing);

}  // namespace sectord::control
