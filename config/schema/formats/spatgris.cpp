#include "config/schema/formats/spatgris.hpp"

#include <cmath>
#include <numbers>
#include <string_view>

#include "config/schema/angles.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

constexpr std::string_view kNumberedSpeaker = "speaker_";

/// What all versions say of a loudspeaker, each under its own names.
struct Entry {
  Value channel;
  PlanPoint position;
  bool direct_only = false;
  double high_pass_hz = 0;
};

void add_entry(const Value& element, const Entry& entry, Draft& draft) {
  Value& speaker = draft.add_speaker(element.line);
  speaker.add_copy("channel", entry.channel);
  if (const Value* gain_db = element.find("GAIN")) speaker.add_copy("gain_db", *gain_db);
  if (entry.direct_only) {
    speaker.add_text("subwoofer", "true");
    draft.warnings.emplace_back(element.line,
                                "a direct output is taken for a subwoofer, and takes no part in panning");
  }
  draft.add_position(entry.position);
  if (entry.high_pass_hz != 0) {
    // Its high-pass is a fourth-order Linkwitz-Riley filter.
    for (int section = 0; section < 2; ++section)
      draft.add_eq_band("high_pass", entry.high_pass_hz, 1 / std::numbers::sqrt2);
  }
  for (const char* key : {"STATE", "IO_STATE"}) {
    if (const Value* state = element.find(key); state != nullptr && !same_key(state->text, "normal"))
      draft.warnings.emplace_back(
          element.line, "the state " + excerpt(state->text) + " is ignored; set mute and solo in outputs");
  }
}

/// Versions 1 and 2. SpatGRIS itself reads the angles, and not the coordinates beside them.
void read_ring(const Value& ring, bool cube, Draft& draft) {
  for (const Value& element : ring.children) {
    if (element.key != "speaker") continue;
    const double azimuth = element.at("Azimuth").number() * kRadiansPerDegree;
    const double elevation_deg = std::remainder(number_or(element, "Zenith", 0), 360);
    const double radius = number_or(element, "Radius", 1);
    // In a cube, the radius lies on the floor and 90 degrees stand for the ceiling's height.
    const double level = cube ? radius : radius * std::cos(elevation_deg * kRadiansPerDegree);
    const double up = cube ? elevation_deg / 90 : radius * std::sin(elevation_deg * kRadiansPerDegree);
    const Value* direct = element.find("DirectOut");  // Some files hold a channel's number here.
    add_entry(element,
              {.channel = element.at("OutputPatch"),
               .position = {level * std::sin(azimuth), level * std::cos(azimuth), up},
               .direct_only = direct != nullptr && to_switch(direct->text).value_or(true),
               .high_pass_hz = number_or(element, "HighPassCutoff", 0)},
              draft);
  }
}

/// Version 3, where the element's name holds the channel.
void read_numbered(const Value& element, Draft& draft) {
  const Value& position = element.at("POSITION");
  const Value* high_pass = element.find("HIGHPASS");
  add_entry(element,
            {.channel = {.kind = Value::Kind::kText,
                         .line = element.line,
                         .text = element.key.substr(kNumberedSpeaker.size())},
             .position = {position.at("X").number(), position.at("Y").number(), position.at("Z").number()},
             .direct_only = switch_or(element, "DIRECT_OUT_ONLY", false),
             .high_pass_hz = high_pass == nullptr ? 0 : high_pass->at("FREQ").number()},
            draft);
}

void turn(double& from, double& towards, double angle_deg) {
  const double cosine = std::cos(angle_deg * kRadiansPerDegree);
  const double sine = std::sin(angle_deg * kRadiansPerDegree);
  const double turned = cosine * from - sine * towards;
  towards = sine * from + cosine * towards;
  from = turned;
}

PlanPoint place_in_group(const Value& element, const Value& group, Draft& draft) {
  auto [x, y, z] = three_numbers(element.at("CARTESIAN_POSITION"));
  const double yaw_deg = number_or(group, "YAW", 0);
  const double pitch_deg = number_or(group, "PITCH", 0);
  const double roll_deg = number_or(group, "ROLL", 0);
  if (yaw_deg != 0 || pitch_deg != 0 || roll_deg != 0) {
    turn(x, y, 180);  // SpatGRIS adds this half turn to every rotation but none.
    turn(z, x, pitch_deg);
    turn(x, y, yaw_deg);
    turn(y, z, roll_deg);
    draft.warnings.emplace_back(group.line,
                                "a loudspeaker is turned with its group; check its place with test noise");
  }
  const auto [centre_x, centre_y, centre_z] = three_numbers(group.at("CARTESIAN_POSITION"));
  return {centre_x + x, centre_y + y, centre_z + z};
}

/// Version 4. A loudspeaker is placed by its own group alone, and not by the group round that.
void read_group(const Value& group, Draft& draft) {
  for (const Value& element : group.children) {
    if (element.key == "speaker_group") read_group(element, draft);
    if (element.key != "speaker") continue;
    add_entry(element,
              {.channel = element.at("SPEAKER_PATCH_ID"),
               .position = place_in_group(element, group, draft),
               .direct_only = switch_or(element, "DIRECT_OUT_ONLY", false),
               .high_pass_hz = number_or(element, "HIGHPASS_FREQ", 0)},
              draft);
  }
}

}  // namespace

bool is_spatgris(const Value& document) { return same_key(document.key, "speaker_setup"); }

Draft read_spatgris(const Value& document) {
  Draft draft;
  draft.speakers.line = document.line;
  const Value* mode = document.find("SpatMode");
  const bool cube = mode != nullptr && to_number(mode->text) == 1;
  for (const Value& element : document.children) {
    if (!element.is_map()) continue;
    if (element.key == "ring") {
      read_ring(element, cube, draft);
    } else if (element.key == "speaker_group") {
      read_group(element, draft);
    } else if (element.key.starts_with(kNumberedSpeaker)) {
      read_numbered(element, draft);
    } else if (element.key != "triplet") {
      draft.warnings.emplace_back(element.line, "the element " + excerpt(element.key) + " is ignored");
    }
  }
  constexpr double kDomeTolerance = 0.02;
  for (const Value& speaker : draft.speakers.children) {
    if (speaker.find("subwoofer") != nullptr ||
        std::abs(speaker.at("distance_m").number() - 1) <= kDomeTolerance)
      continue;
    draft.warnings.emplace_back(0, "SpatGRIS's lengths are not in metres, so only the directions are kept");
    break;
  }
  draft.drop_distances();
  return draft;
}

}  // namespace sectord::config
