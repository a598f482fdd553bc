#include "config/schema/measurement_text.hpp"

#include <fmt/core.h>

#include "config/schema/fields.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

std::string fixed(double value, int decimals, bool known = true) {
  return known ? fmt::format("{:.{}f}", value, decimals) : "-";
}

std::string table_text(const Table& table) {
  std::string text;
  for (const std::vector<std::string>& row : table) {
    for (std::size_t column = 0; column < row.size(); ++column)
      text += fmt::format("{:>{}}", row[column],
                          std::max<std::size_t>(table[0][column].size(), 7) + (column > 0 ? 2 : 0));
    text += '\n';
  }
  return text;
}

}  // namespace

Table findings_table(const v1::Measurement& measurement) {
  Table table{{"channel", "kind", "azimuth", "elevation", "arrival ms", "distance m", "level dB", "polarity",
               "noise dB", "trust"}};
  for (const v1::MeasuredSpeaker& speaker : measurement.speakers()) {
    const bool found = speaker.found();
    table.push_back(
        {std::to_string(speaker.channel()),
         !found                ? "silent"
         : speaker.subwoofer() ? "sub"
                               : "full",
         fixed(speaker.azimuth_deg(), 1, speaker.located()),
         fixed(speaker.elevation_deg(), 1, speaker.located()), fixed(speaker.arrival_ms(), 3, found),
         fixed(speaker.distance_m(), 2, speaker.has_distance_m()), fixed(speaker.level_db(), 1, found),
         !found               ? "-"
         : speaker.inverted() ? "inverted"
                              : "normal",
         fixed(speaker.noise_db(), 0), fixed(speaker.trust(), 2)});
  }
  return table;
}

Table tuning_table(const v1::Measurement& measurement) {
  const v1::Settings& settings = measurement.proposal().settings();
  Table table{{"channel", "trim dB", "delay ms", "polarity", "EQ bands"}};
  for (const v1::Speaker& speaker : active_layout(settings).speakers()) {
    const v1::Output& output = output_of(settings, speaker.channel());
    table.push_back({std::to_string(speaker.channel()), fixed(output.gain_db(), 1),
                     fixed(output.delay_ms(), 3), output.invert() ? "reversed" : "-",
                     std::to_string(output.eq_size())});
  }
  return table;
}

std::vector<std::string> measurement_warnings(const v1::Measurement& measurement) {
  std::vector<std::string> warnings;
  for (const v1::MeasuredSpeaker& speaker : measurement.speakers()) {
    if (!speaker.problem().empty())
      warnings.push_back(fmt::format("channel {}: {}", speaker.channel(), speaker.problem()));
  }
  for (const v1::RoomFault& fault : measurement.faults()) warnings.push_back(fault.text());
  return warnings;
}

std::string verification_summary(const v1::Verification& verification) {
  return fmt::format(
      "{} Arrivals agree within {:.3f} ms and levels within {:.1f} dB. Responses are within {:.1f} dB of the "
      "target.",
      verification.misses().empty() ? "Verified." : "Not all is as it should be.",
      verification.arrival_spread_ms(), verification.level_error_db(), verification.response_error_db());
}

std::string measurement_text(const v1::Measurement& measurement) {
  std::string text = table_text(findings_table(measurement));
  if (std::abs(measurement.clock_ppm()) >= 1)
    text += fmt::format("The recorder's clock was {:+.1f} ppm off, which is allowed for.\n",
                        measurement.clock_ppm());
  for (const std::string& warning : measurement_warnings(measurement)) text += "Warning: " + warning + '\n';
  const v1::RoomProposal& proposal = measurement.proposal();
  if (!proposal.has_settings()) return text + "No room can be proposed: " + proposal.problem() + '\n';
  text += proposal.new_room() ? "\nProposed: a new room of these loudspeakers, with this in outputs.\n"
                              : "\nProposed: the present layout, with this in outputs.\n";
  text += table_text(tuning_table(measurement));
  for (const std::string& note : proposal.notes()) text += "Note: " + note + '\n';
  return text;
}

void set_distance(v1::RoomOptions& options, const std::string& text) {
  const std::size_t sign = text.find('=');
  if (sign == std::string::npos)
    throw Error("--distance: " + excerpt(text) + " is not allowed; give CHANNEL=METRES, as in 3=4.25");
  store_text(find_slot({&options}, "distance_channel", ""), text.substr(0, sign));
  store_text(find_slot({&options}, "distance_m", ""), text.substr(sign + 1));
}

}  // namespace sectord::config
