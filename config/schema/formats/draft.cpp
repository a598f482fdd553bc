#include "config/schema/formats/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "config/schema/angles.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/speaker_names.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {

void Draft::describe(const std::string& key, const Value* text) {
  if (text == nullptr || head.find(key) != nullptr) return;
  std::string line;
  for (const std::string& word : words_of(text->text)) {
    if (line.size() + word.size() >= kMaxTextBytes) break;
    line += (line.empty() ? "" : " ") + word;
  }
  if (!line.empty()) head.add_text(key, line).line = text->line;
}

Value& Draft::add_speaker(int line) {
  if (speakers.children.size() == kMaxListItems)
    throw LineError(line, "has more than " + std::to_string(kMaxListItems) + " loudspeakers");
  Value& speaker = speakers.add(Value::Kind::kMap, std::to_string(++listed));
  speaker.line = line;
  return speaker;
}

void Draft::apply_gain(const Value& factor) {
  const double gain = factor.number();
  if (gain == 0) {
    warnings.emplace_back(factor.line, "a loudspeaker with a gain of 0 is left out");
    speakers.children.pop_back();
    return;
  }
  Value& speaker = speakers.children.back();
  speaker.add_number("gain_db", 20 * std::log10(std::abs(gain))).line = factor.line;
  if (gain < 0) speaker.add_text("invert", "true");
}

void Draft::find_subwoofers_by_name() {
  for (Value& speaker : speakers.children) {
    const Value* name = speaker.find("name");
    if (name == nullptr || speaker.find("subwoofer") != nullptr || !is_subwoofer_name(name->text)) continue;
    warnings.emplace_back(speaker.line, excerpt(name->text) + " is taken for a subwoofer, by its name");
    speaker.add_text("subwoofer", "true");
  }
}

void Draft::leave_out(int line, const std::string& warning) {
  ++listed;
  warnings.emplace_back(line, warning);
}

void Draft::add_direction(double azimuth_deg, double elevation_deg, int line) {
  if (std::abs(azimuth_deg) > 360) {
    warnings.emplace_back(
        line, fmt::format("an azimuth of {:g} is more than a full turn, and is taken as {:g}", azimuth_deg,
                          rounded(std::remainder(azimuth_deg, 360))));
  }
  // Past the zenith lies the other side. Beyond a half turn it is a slip, which the check of ranges reports.
  if (std::abs(elevation_deg) > 90 && std::abs(elevation_deg) <= 180) {
    const double folded_deg = std::copysign(180, elevation_deg) - elevation_deg;
    warnings.emplace_back(line,
                          fmt::format("an elevation of {:g} is past the pole, and is taken as {:g} on the "
                                      "opposite side; check it for a slip",
                                      elevation_deg, rounded(folded_deg)));
    elevation_deg = folded_deg;
    azimuth_deg += 180;
  }
  Value& speaker = speakers.children.back();
  speaker.add_number("azimuth_deg", std::fmod(azimuth_deg, 360));
  speaker.add_number("elevation_deg", elevation_deg).line = line;
}

void Draft::add_position(const PlanPoint& point) {
  constexpr double kRoundingError = 1e-5;
  Value& speaker = speakers.children.back();
  const double level = std::hypot(point.right, point.front);
  const double distance = std::hypot(level, point.up);
  if (distance < kRoundingError) {
    // Files put a subwoofer at the origin when its place does not matter.
    if (speaker.find("subwoofer") != nullptr) return;
    throw LineError(speaker.line,
                    "a loudspeaker stands where the listener is, and so has no direction; move it");
  }
  const bool at_pole = level < kRoundingError * distance;
  // Files hold single precision, which leaves 29.99998 of 30.
  const auto to_thousandth = [](double value) { return std::round(value * 1000) / 1000; };
  const double azimuth_deg = at_pole ? 0 : to_thousandth(angle_deg(-point.right, point.front));
  speaker.add_number("azimuth_deg", azimuth_deg == -180 ? 180 : azimuth_deg);
  speaker.add_number("elevation_deg", to_thousandth(angle_deg(point.up, level)));
  speaker.add_number("distance_m", distance);
}

void Draft::add_eq_band(const std::string& type, double frequency_hz, double q, double gain_db) {
  Value& speaker = speakers.children.back();
  const auto eq = std::ranges::find(speaker.children, "eq", &Value::key);
  Value& band =
      (eq != speaker.children.end() ? *eq : speaker.add(Value::Kind::kList, "eq")).add(Value::Kind::kMap);
  band.add_text("type", type);
  band.add_number("frequency_hz", frequency_hz);
  band.add_number("q", q);
  band.add_number("gain_db", gain_db);
}

bool Draft::on_unit_sphere(double tolerance) const {
  return std::ranges::all_of(speakers.children, [&](const Value& speaker) {
    return std::abs(number_or(speaker, "distance_m", 1) - 1) <= tolerance;
  });
}

void Draft::drop_distances() {
  for (Value& speaker : speakers.children)
    std::erase_if(speaker.children, [](const Value& entry) { return entry.key == "distance_m"; });
}

double number_or(const Value& map, std::string_view key, double fallback) {
  const Value* value = map.find(key);
  return value == nullptr ? fallback : value->number();
}

bool switch_or(const Value& map, std::string_view key, bool fallback) {
  const Value* value = map.find(key);
  if (value == nullptr) return fallback;
  if (const std::optional<bool> on = to_switch(value->text)) return *on;
  throw LineError(value->line, fmt::format("{}: {} is not allowed; give 0 or 1", key, excerpt(value->text)));
}

std::array<double, 3> three_numbers(const Value& value) {
  std::string spaced = value.text;
  std::ranges::replace_if(
      spaced, [](char letter) { return letter == '(' || letter == ')' || letter == ','; }, ' ');
  const std::vector<std::string> words = words_of(spaced);
  if (words.size() != 3) {
    throw LineError(value.line, fmt::format("{}: {} is not allowed; give three numbers, with decimal points",
                                            value.key, excerpt(value.text)));
  }
  const auto number = [&](std::size_t index) {
    return Value{.line = value.line, .key = value.key, .text = words[index]}.number();
  };
  return {number(0), number(1), number(2)};
}

}  // namespace sectord::config
