#pragma once

#include "config/survey/survey.hpp"
#include "core/measurement/faults.hpp"

namespace sectord::config {

/// Adds the proposal to `result`, and the target and the expected response to each of its speakers. Those are
/// the survey's findings, in their order.
void propose(v1::Measurement& result, const Survey& survey, const measurement::Comparison& comparison,
             const v1::Settings& present);

}  // namespace sectord::config
