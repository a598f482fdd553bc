#pragma once

#include <stdexcept>
#include <string>

#include "core/output/settings.hpp"
#include "sectord/v1/noise.pb.h"

namespace sectord::control {

/// The request was valid, but with these settings nobody would hear it.
class Inaudible : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Each throws Inaudible. `signal` names what is to be played at `level_db`, after the master.
void require_audible(const v1::Settings& settings, const std::string& signal, double level_db);
void require_audible(const v1::Settings& settings, int channel);

struct PlannedNoise {
  TestNoise noise;
  v1::PlayTestNoiseResponse response;
  std::string description;  ///< For the log.
};

/// Checks a request against the settings. Throws std::invalid_argument or Inaudible.
[[nodiscard]] PlannedNoise plan_noise(v1::PlayTestNoiseRequest request, const v1::Settings& settings);

}  // namespace sectord::control
