#pragma once

#include <string>
#include <vector>

#include "sectord/v1/measurement.pb.h"

/// A measurement in words and tables, for terminals and for its report.
namespace sectord::config {

/// The first row holds the heads.
using Table = std::vector<std::vector<std::string>>;

[[nodiscard]] Table findings_table(const v1::Measurement& measurement);
/// What the proposal sets in `outputs`.
[[nodiscard]] Table tuning_table(const v1::Measurement& measurement);
/// Each channel's problem, and then the faults.
[[nodiscard]] std::vector<std::string> measurement_warnings(const v1::Measurement& measurement);
[[nodiscard]] std::string verification_summary(const v1::Verification& verification);

/// All of those but the verification.
[[nodiscard]] std::string measurement_text(const v1::Measurement& measurement);

/// Takes CHANNEL=METRES. Throws Error.
void set_distance(v1::RoomOptions& options, const std::string& text);

}  // namespace sectord::config
