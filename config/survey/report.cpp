#include "config/schema/measurement_text.hpp"
#include "config/survey/survey.hpp"
#include "io/page/chart.hpp"
#include "io/page/page.hpp"
#include "io/page/sphere_map.hpp"

namespace sectord::config {
namespace {

void add_table(page::Page& report, const std::string& title, const Table& table, const std::string& caption) {
  report.table(title, table.front(), {table.begin() + 1, table.end()}, caption);
}

void add_map(page::Page& report, const v1::Measurement& measurement) {
  page::SphereMap map{.description = "The loudspeakers as they were found", .large = true};
  for (const v1::MeasuredSpeaker& speaker : measurement.speakers()) {
    const Vec3 direction = unit_vector(speaker.azimuth_deg(), speaker.elevation_deg());
    if (speaker.located())
      map.markers.push_back({direction, std::to_string(speaker.channel()), page::direction_text(direction)});
  }
  report.figure("Directions", map.draw(), "As the microphone sees them. Most subwoofers have no direction.");
}

/// Each curve stands against its own target at 1 kHz, so that a trim does not move it.
page::Line line_of(const v1::Measurement& measurement, const v1::MeasuredSpeaker& speaker,
                   const google::protobuf::RepeatedField<float>& curve, page::Line line) {
  const auto& frequencies_hz = measurement.frequencies_hz();
  const auto middle =
      static_cast<int>(std::ranges::lower_bound(frequencies_hz, 1000) - frequencies_hz.begin());
  const double zero_db = speaker.target_db().empty() ? speaker.level_db() : speaker.target_db(middle);
  for (int i = 0; i < curve.size(); ++i) line.points.push_back({frequencies_hz[i], curve[i] - zero_db});
  return line;
}

void add_response(page::Page& report, const v1::Measurement& measurement,
                  const v1::MeasuredSpeaker& speaker) {
  page::Chart chart{page::Axis::frequency(), {"Level (dB)", -24, 12, 6}};
  chart.lines = {line_of(measurement, speaker, speaker.target_db(), {.name = "Target", .dashed = true}),
                 line_of(measurement, speaker, speaker.response_db(), {"Before", 2})};
  const auto& verified = measurement.verification().speakers();
  const auto after = std::ranges::find(verified, speaker.channel(), &v1::MeasuredSpeaker::channel);
  chart.lines.push_back(after != verified.end()
                            ? line_of(measurement, *after, after->response_db(), {"After, measured", 1})
                            : line_of(measurement, speaker, speaker.expected_db(), {"After, expected", 1}));
  report.figure(fmt::format("Channel {}", speaker.channel()), chart.draw(), speaker.problem());
}

}  // namespace

std::string report_html(const v1::Measurement& measurement) {
  page::Page report("Room measurement",
                    fmt::format("Measured by sectord with sweeps, from {} position{} of the microphone.",
                                measurement.positions(), measurement.positions() == 1 ? "" : "s"));
  for (const std::string& warning : measurement_warnings(measurement)) report.warning(warning);
  for (const std::string& miss : measurement.verification().misses()) report.warning("After tuning, " + miss);
  report.section("Loudspeakers",
                 measurement.has_verification() ? verification_summary(measurement.verification()) : "");
  add_map(report, measurement);
  add_table(report, "As found", findings_table(measurement),
            "On the bare outputs. Angles are in degrees, and arrivals count from the earliest.");
  if (measurement.proposal().has_settings()) {
    std::string notes;
    for (const std::string& note : measurement.proposal().notes()) notes += "Note: " + note + ". ";
    add_table(report, "Tuning", tuning_table(measurement), notes);
  }
  report.section("Responses", "In the room, in third octaves.");
  for (const v1::MeasuredSpeaker& speaker : measurement.speakers()) {
    if (speaker.found()) add_response(report, measurement, speaker);
  }
  return report.html().code();
}

}  // namespace sectord::config
