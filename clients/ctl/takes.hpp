#pragma once

#include <string>

#include "sectord/v1/takes.pb.h"

namespace sectord::ctl {

[[nodiscard]] std::string recording_text(const v1::Recording& recording);
[[nodiscard]] std::string playback_text(const v1::Playback& playback);

}  // namespace sectord::ctl
