#pragma once

#include <string>
#include <vector>

#include "sectord/v1/settings.pb.h"

/// How two whole, checked settings differ.
namespace sectord::config {

/// One entry for each key that differs, such as "gain_db: 0 -> -6". Each is one line, safe to log.
[[nodiscard]] std::vector<std::string> describe_changes(const v1::Settings& before,
                                                        const v1::Settings& after);

/// Whether every difference makes the room quieter, going by the rule `cuts`.
[[nodiscard]] bool only_cuts(const v1::Settings& before, const v1::Settings& after);

}  // namespace sectord::config
