#include "config/schema/formats/ear.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/schema/speaker_names.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

const Value* speaker_list(const Value& document) {
  return document.is_list() ? &document : document.find("speakers");
}

bool any_has(const Value* list, std::string_view key) {
  return list != nullptr &&
         std::ranges::any_of(list->children, [&](const Value& item) { return item.find(key) != nullptr; });
}

/// A BS.2051 label, such as U-045, holds a layer and an azimuth.
bool add_nominal_direction(Draft& draft, const std::string& name) {
  constexpr std::pair<std::string_view, double> kLayers[] = {
      {"b", -30}, {"m", 0}, {"u", 30}, {"uh", 45}, {"t", 90}};
  constexpr const char* kScreenEdgeDeg = "15";
  const std::string label = lower_case(name);
  const std::size_t sign = label.find_first_of("+-");
  if (sign == std::string::npos) return false;
  const std::optional<double> azimuth_deg =
      to_number(label.substr(sign + 1) == "sc" ? label.substr(sign, 1) + kScreenEdgeDeg : label.substr(sign));
  for (const auto& [layer, elevation_deg] : kLayers) {
    if (!azimuth_deg || label.substr(0, sign) != layer) continue;
    draft.add_direction(*azimuth_deg, elevation_deg, draft.speakers.children.back().line);
    return true;
  }
  return false;
}

void read_position(const Value& position, Draft& draft) {
  draft.add_direction(position.at("az").number(), position.at("el").number(), position.at("el").line);
  if (const Value* radius = position.find("r"))
    draft.speakers.children.back().add_copy("distance_m", *radius);
}

void read_speaker(const Value& entry, Draft& draft) {
  for (const Value& field : entry.children) {
    const auto is_key = [&](std::string_view key) { return same_key(field.key, key); };
    if (!is_key("channel") && !is_key("names") && !is_key("position") && !is_key("gain_linear"))
      draft.warnings.emplace_back(field.line, "the key " + excerpt(field.key) + " is ignored");
  }
  const Value& given = entry.at("names");
  const std::vector<Value> names = given.is_list() ? given.children : std::vector{given};
  const std::string name = names.empty() ? "" : names.front().text;
  // A main loudspeaker that also takes the LFE stays a main one.
  const bool subwoofer = !names.empty() && std::ranges::all_of(names, [](const Value& one) {
    return is_subwoofer_name(one.text);
  });

  Value& speaker = draft.add_speaker(entry.line);
  speaker.add_text("name", name);
  speaker.add_number("channel", entry.at("channel").whole_number(0, 255) + 1);
  if (subwoofer) speaker.add_text("subwoofer", "true");
  if (const Value* position = entry.find("position")) {
    read_position(*position, draft);
  } else if (!subwoofer) {
    if (!std::ranges::any_of(names, [&](const Value& one) { return add_nominal_direction(draft, one.text); }))
      throw LineError(entry.line, excerpt(name) + " has no position, and is no BS.2051 label that gives one");
    draft.warnings.emplace_back(entry.line,
                                "a loudspeaker without a position is placed by its BS.2051 label");
  }
  if (const Value* gain = entry.find("gain_linear")) draft.apply_gain(*gain);
}

Draft read_system(const Value& system) {
  Draft draft;
  draft.describe("name", system.find("name"));
  for (const Value& channel : system.at("channels").children) {
    Value& speaker = draft.add_speaker(channel.line);
    speaker.add_copy("name", channel.at("name"));
    read_position(channel.at("position"), draft);
    if (const Value* lfe = channel.find("is_lfe")) speaker.add_copy("subwoofer", *lfe);
  }
  return draft;
}

}  // namespace

bool is_ear(const Value& document) {
  return any_has(speaker_list(document), "names") || (document.is_list() && any_has(&document, "channels")) ||
         (document.find("screen") != nullptr && document.find("speakers") == nullptr);
}

Draft read_ear(const Value& document) {
  const Value* list = speaker_list(document);
  if (list == nullptr) throw LineError(0, "has no loudspeaker positions, only a screen");
  if (any_has(list, "channels")) {
    if (list->children.size() == 1) return read_system(list->children.front());
    throw LineError(0, fmt::format("lists {} layouts; keep one, or give a BS.2051 system by its built-in "
                                   "name, as in layout=4+5+0",
                                   list->children.size()));
  }
  Draft draft;
  draft.speakers.line = list->line;
  for (const Value& entry : list->children) read_speaker(entry, draft);
  return draft;
}

}  // namespace sectord::config
