#pragma once

#include "config/survey/survey.hpp"

namespace sectord::config {

/// Judges findings that were measured through the tuning of `settings`.
[[nodiscard]] v1::Verification verify(const Survey& survey, const v1::Settings& settings,
                                      const v1::RoomOptions& options);

}  // namespace sectord::config
