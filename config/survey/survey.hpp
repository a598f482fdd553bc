#pragma once

#include <map>

#include "core/measurement/finding.hpp"
#include "sectord/v1/measurement.pb.h"

namespace sectord::config {

/// For each channel, the JACK ports that it is connected to.
using Wiring = std::map<int, std::vector<std::string>>;

/// All that has been measured of one room.
struct Survey {
  /// Moves each finding to the channel that its cable has now.
  void follow(const Wiring& now);

  std::vector<measurement::Finding> findings{};
  int positions = 1;
  double clock_ppm = 0;
  int sample_rate = 48000;
  Wiring wiring{};                               ///< Empty for a recording.
  std::vector<measurement::Finding> verified{};  ///< Through the tuning.
};

/// Without curves or distance.
[[nodiscard]] v1::MeasuredSpeaker to_message(const measurement::Finding& finding);

/// The findings, their faults against the `present` settings, and the room that they propose. Throws KeyError
/// for a bad option.
[[nodiscard]] v1::Measurement describe(Survey survey, const v1::Settings& present, v1::RoomOptions options);

/// An HTML page that needs no other file.
[[nodiscard]] std::string report_html(const v1::Measurement& measurement);

}  // namespace sectord::config
