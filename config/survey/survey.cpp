#include "config/survey/survey.hpp"

#include <fmt/core.h>

#include "config/mapping/core_settings.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/text.hpp"
#include "config/survey/curves.hpp"
#include "config/survey/proposal.hpp"
#include "config/survey/verification.hpp"

namespace sectord::config {
namespace {

using measurement::Fault;
using measurement::Finding;

const Finding& named_main(const Survey& survey, const std::string& key, int channel) {
  const auto found = std::ranges::find(survey.findings, channel, &Finding::channel);
  if (found == survey.findings.end() || !found->is_main())
    throw KeyError(key, fmt::format("no full-range loudspeaker was found on channel {}", channel));
  return *found;
}

/// Returns by how much it has turned them.
double turn_to_front(Survey& survey, int channel) {
  const Vec3 front = named_main(survey, "front_channel", channel).direction.value_or(Vec3{});
  if (std::abs(elevation_deg(front)) > 75)
    throw KeyError("front_channel",
                   fmt::format("channel {} is overhead or underfoot, and shows no front", channel));
  const Mounting turn{.yaw_deg = -azimuth_deg(front)};
  for (auto* findings : {&survey.findings, &survey.verified}) {
    for (Finding& finding : *findings) {
      if (finding.direction) finding.direction = turn.to_room(*finding.direction);
    }
  }
  return turn.yaw_deg;
}

void add_distances(v1::Measurement& result, const Survey& survey) {
  const v1::RoomOptions& options = result.options();
  if (options.has_distance_m() != options.has_distance_channel())
    throw KeyError("distance_m", "give it together with distance_channel");
  if (!options.has_distance_m()) return;
  const double known_ms = 1000 * named_main(survey, "distance_channel", options.distance_channel()).arrival_s;
  for (v1::MeasuredSpeaker& speaker : *result.mutable_speakers()) {
    if (!speaker.found()) continue;
    const double distance_m = options.distance_m() + kSoundSpeed * (speaker.arrival_ms() - known_ms) / 1000;
    if (distance_m < 0.1 && !speaker.subwoofer())
      throw KeyError("distance_m", fmt::format("is too short, as it would put channel {} at {:.2f} m",
                                               speaker.channel(), distance_m));
    speaker.set_distance_m(rounded_to(std::max(distance_m, 0.1), 3));
  }
}

v1::RoomFault fault_message(const Fault& fault, const v1::Layout& layout) {
  const auto label = [&](int channel) {
    const v1::Speaker* speaker = find_speaker(layout, channel);
    const bool has_name = speaker != nullptr && speaker->name() != std::to_string(channel);
    return fmt::format("channel {}{}", channel, has_name ? " (" + escaped(speaker->name()) + ")" : "");
  };
  using enum Fault::Kind;
  const std::map<Fault::Kind, std::pair<std::string, std::string>> words{
      {kDead, {"dead", "is silent"}},
      {kSwapped, {"swapped", "plays the loudspeaker of " + label(fault.other_channel)}},
      {kInverted, {"inverted", "has its polarity reversed"}},
      {kMisplaced,
       {"misplaced", fault.angle_deg > 0
                         ? fmt::format("is {:.0f}° from its place in the layout", fault.angle_deg)
                         : "is a subwoofer in the layout or in the room, but not in both"}},
      {kUnknown, {"unknown", "sounds, but is not in the layout"}}};
  v1::RoomFault message;
  message.set_kind(words.at(fault.kind).first);
  message.set_channel(fault.channel);
  message.set_other_channel(fault.other_channel);
  message.set_text(label(fault.channel) + " " + words.at(fault.kind).second);
  return message;
}

}  // namespace

void Survey::follow(const Wiring& now) {
  std::map<int, int> moves;
  for (const auto& [channel, ports] : wiring) {
    const auto taker = std::ranges::find(now, ports, &Wiring::value_type::second);
    if (taker != now.end() && (!now.contains(channel) || now.at(channel) != ports))
      moves[channel] = taker->first;
  }
  // A dead channel without a cable makes way, and takes the channel that was given up.
  std::map<int, int> origins;
  for (const auto& [from, to] : moves) origins[to] = from;
  for (const auto& [to, from] : origins) {
    if (moves.contains(to)) continue;
    int given_up = from;
    while (origins.contains(given_up)) given_up = origins.at(given_up);
    moves[to] = given_up;
  }
  for (Finding& finding : findings)
    finding.channel = moves.contains(finding.channel) ? moves.at(finding.channel) : finding.channel;
  std::ranges::sort(findings, {}, &Finding::channel);
  if (!now.empty()) wiring = now;
}

v1::MeasuredSpeaker to_message(const Finding& finding) {
  v1::MeasuredSpeaker speaker;
  speaker.set_channel(finding.channel);
  speaker.set_found(finding.found);
  speaker.set_located(finding.direction.has_value());
  speaker.set_azimuth_deg(rounded_to(azimuth_deg(finding.direction.value_or(Vec3{1, 0, 0})), 2));
  speaker.set_elevation_deg(rounded_to(elevation_deg(finding.direction.value_or(Vec3{1, 0, 0})), 2));
  speaker.set_arrival_ms(rounded_to(1000 * finding.arrival_s, 4));
  speaker.set_level_db(rounded_to(finding.level_db, 2));
  speaker.set_inverted(finding.inverted);
  speaker.set_subwoofer(finding.subwoofer);
  speaker.set_noise_db(rounded_to(finding.noise_db, 1));
  speaker.set_signal_to_noise_db(rounded_to(finding.signal_to_noise_db, 1));
  speaker.set_trust(rounded_to(finding.trust, 2));
  speaker.set_problem(measurement::problem_text(finding));
  return speaker;
}

v1::Measurement describe(Survey survey, const v1::Settings& present, v1::RoomOptions options) {
  complete_fields(options, "options");
  v1::Measurement result;
  *result.mutable_options() = options;
  if (survey.findings.empty()) return result;
  result.set_positions(survey.positions);
  result.set_clock_ppm(rounded_to(survey.clock_ppm, 1));
  measurement::Curve frequencies_hz{};
  for (int point = 0; point < measurement::kPoints; ++point)
    frequencies_hz[point] = measurement::point_hz(point);
  store(*result.mutable_frequencies_hz(), frequencies_hz);
  const double turn_deg = options.has_front_channel() ? turn_to_front(survey, options.front_channel()) : 0;
  if (std::abs(turn_deg) >= 1) {
    result.mutable_proposal()->add_notes(fmt::format(
        "the microphone is turned; if it stays for the show, add {:.0f} to mounting.yaw_deg", turn_deg));
  }
  for (const Finding& finding : survey.findings) {
    v1::MeasuredSpeaker& speaker = *result.add_speakers() = to_message(finding);
    if (finding.found) store(*speaker.mutable_response_db(), measurement::smoothed_db(finding.powers));
  }
  add_distances(result, survey);

  const measurement::Comparison comparison = measurement::compare(survey.findings, tuned_layout(present));
  propose(result, survey, comparison, present);
  if (comparison.is_this_room || !result.proposal().new_room()) {
    for (const Fault& fault : comparison.faults)
      *result.add_faults() = fault_message(fault, active_layout(present));
  }
  if (!survey.verified.empty()) *result.mutable_verification() = verify(survey, present, options);
  return result;
}

}  // namespace sectord::config
