#pragma once

#include "config/survey/survey.hpp"
#include "core/measurement/procedure.hpp"
#include "daemon/audio/jack_status.hpp"

namespace sectord::control {

struct SweepPlan {
  std::vector<measurement::Path> paths;
  bool tuned = false;
  double master_db = 0;        ///< What the master takes off; 0 or less.
  double longest_delay_s = 0;  ///< For which the programme lingers in the loudspeakers' delays.
};

/// Checks a completed request against the settings and the last survey. Throws std::invalid_argument,
/// Inaudible or NothingLeft.
[[nodiscard]] SweepPlan plan_sweeps(const v1::MeasureRequest& request, const v1::Settings& settings,
                                    const audio::JackStatus& jack, const config::Survey& last);

}  // namespace sectord::control
