#include "config/schema/formats/icst.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

constexpr int kFiltersPerPoint = 8;
constexpr double kHighestSubwooferHz = 200;

/// By the number in FilterType. Those without a name have no like among our bands.
constexpr std::array<std::string_view, 10> kFilterTypes{"", "low_pass", "",          "high_pass",  "",
                                                        "", "",         "low_shelf", "high_shelf", "peak"};
constexpr int kLowPass = 1;
constexpr int kFirstOrderLowPass = 4;
constexpr int kFirstTypeWithGain = 7;

/// Returns whether a low-pass makes it a subwoofer. That filter would cut into our crossover, and is left
/// out.
bool read_filters(const Value& point, Draft& draft) {
  bool subwoofer = false;
  for (int i = 0; i < kFiltersPerPoint; ++i) {
    const std::string suffix = i == 0 ? "" : std::to_string(i);
    const Value* code = point.find("FilterType" + suffix);
    const int type = code == nullptr ? 0 : code->whole_number(0, kFilterTypes.size() - 1);
    if (type == 0) continue;
    const double frequency_hz = point.at("FilterFrequency" + suffix).number();
    if ((type == kLowPass || type == kFirstOrderLowPass) && frequency_hz <= kHighestSubwooferHz) {
      subwoofer = true;
    } else if (kFilterTypes[type].empty()) {
      draft.warnings.emplace_back(point.line, "a band-pass, notch or first-order filter is left out");
    } else {
      const double factor = type < kFirstTypeWithGain ? 1 : point.at("GainFactor" + suffix).number(0.01, 10);
      draft.add_eq_band(std::string(kFilterTypes[type]), frequency_hz, point.at("FilterQ" + suffix).number(),
                        20 * std::log10(factor));
    }
  }
  return subwoofer;
}

void read_point(const Value& point, Draft& draft) {
  if (!switch_or(point, "Enabled", true))
    return draft.leave_out(point.line, "a disabled loudspeaker is left out");
  Value& speaker = draft.add_speaker(point.line);
  speaker.add_number("channel", draft.listed);
  if (const Value* name = point.find("Name")) speaker.add_copy("name", *name);
  if (switch_or(point, "Mute", false))
    draft.warnings.emplace_back(point.line, "a loudspeaker's Mute is ignored; set mute in outputs");
  if (!switch_or(point, "ByPass", true) && read_filters(point, draft)) {
    speaker.add_text("subwoofer", "true");
    draft.warnings.emplace_back(
        point.line,
        "a loudspeaker with a low-pass is taken for a subwoofer; bass_management replaces that filter");
  }
  draft.add_position({point.at("X").number(), point.at("Y").number(), number_or(point, "Z", 0)});
  if (const Value* gain = point.find("Gain")) draft.apply_gain(*gain);
}

void read_snapshot_point(const Value& point, Draft& draft) {
  Value& speaker = draft.add_speaker(point.line);
  speaker.add_number("channel", point.at("number").number());
  if (const Value* name = point.find("name")) speaker.add_text("name", std::string(trimmed(name->text)));
  if (const Value* polar = point.find("aed")) {
    const std::array<double, 3> aed = three_numbers(*polar);
    draft.add_direction(-aed[0], aed[1], polar->line);
  } else {
    const auto [x, y, z] = three_numbers(point.at("xyz"));
    draft.add_position({x, y, z});
  }
}

Draft read_snapshot(const Value& score) {
  if (const auto count = std::ranges::count(score.children, "snapshot", &Value::key); count != 1) {
    throw LineError(0, "is an ICST ambiscore with " + std::to_string(count) +
                           " snapshots; give one, with the loudspeakers");
  }
  if (const Value* axes = score.find("xyz-def");
      axes != nullptr && (axes->at("handedness").text != "right" || axes->at("x-axis").text != "right")) {
    throw LineError(axes->line, R"(xyz-def: give coordinates with handedness="right" and x-axis="right")");
  }
  Draft draft;
  const Value& snapshot = score.at("snapshot");
  draft.speakers.line = snapshot.line;
  for (const Value& point : snapshot.children) {
    if (point.key == "point") read_snapshot_point(point, draft);
  }
  draft.warnings.emplace_back(snapshot.line,
                              "the snapshot's points are taken for loudspeakers, by their directions alone");
  draft.drop_distances();
  return draft;
}

}  // namespace

bool is_icst(const Value& document) {
  return document.key == "ambiscore" ||
         (same_key(document.key, "AmbisonicsPreset") && document.find("Points") != nullptr);
}

Draft read_icst(const Value& document) {
  if (document.key == "ambiscore") return read_snapshot(document);
  Draft draft;
  const Value& points = document.at("Points");
  draft.speakers.line = points.line;
  for (const Value& point : points.children) {
    if (point.key == "point") read_point(point, draft);
  }
  draft.find_subwoofers_by_name();
  if (draft.on_unit_sphere(kUnitSphereTolerance)) draft.drop_distances();
  return draft;
}

}  // namespace sectord::config
