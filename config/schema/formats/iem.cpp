#include "config/schema/formats/iem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

const Value* either(const Value& map, std::string_view first, std::string_view second) {
  const Value* found = map.find(first);
  return found != nullptr ? found : map.find(second);
}

/// A list with the plug-ins' own keys, at whatever depth. Null if there is none.
const Value* stray_layout(const Value& node) {
  const auto is_element = [](const Value& item) {
    return std::ranges::count(item.children, "Azimuth", &Value::key) > 0;
  };
  if (node.is_list() && std::ranges::any_of(node.children, is_element)) return &node;
  for (const Value& child : node.children) {
    if (const Value* found = child.key == "speakers" ? nullptr : stray_layout(child)) return found;
  }
  return nullptr;
}

bool is_imaginary(const Value& element) {
  const Value* flag = either(element, "IsImaginary", "Imaginary");
  if (flag == nullptr) return false;
  if (const std::optional<bool> value = to_switch(flag->text)) return *value;
  throw LineError(flag->line, "IsImaginary: " + excerpt(flag->text) + " is not allowed; give true or false");
}

void read_element(const Value& element, bool subwoofer, Draft& draft) {
  Value& speaker = draft.add_speaker(element.line);
  if (!subwoofer || element.find("Azimuth") != nullptr) {
    const double azimuth_deg = element.at("Azimuth").number();
    const Value& elevation = element.at("Elevation");
    draft.add_direction(azimuth_deg, elevation.number(), elevation.line);
  }
  if (subwoofer) speaker.add_text("subwoofer", "true");
  if (const Value* name = element.find("Name")) speaker.add_copy("name", *name);
  if (const Value* channel = element.find("Channel")) speaker.add_copy("channel", *channel);
  if (const Value* radius = either(element, "Radius", "Distance"); radius != nullptr && radius->number() != 0)
    speaker.add_number("distance_m", radius->number()).line = radius->line;
  const Value* gain = element.find("Gain");
  if (gain == nullptr || gain->number() == 1) return;
  // The AllRADecoder plays a real loudspeaker at any gain, and 0 is left over from an imaginary one.
  if (gain->number() == 0) {
    draft.warnings.emplace_back(gain->line, "a real loudspeaker's Gain of 0 is ignored, as the plug-ins do");
  } else {
    draft.warnings.emplace_back(gain->line, "Gain becomes a trim, though the plug-ins ignore it here");
    draft.apply_gain(*gain);
  }
}

/// Names what is missing from the nesting, and blames the matrix only if there is no layout at all.
const Value& element_list_in(const Value& document) {
  const Value* layout = either(document, "LoudspeakerLayout", "GenericLayout");
  if (layout != nullptr) {
    const Value* elements = either(*layout, "Loudspeakers", "Elements");
    if (elements != nullptr && elements->is_list()) return *elements;
    throw LineError(
        elements != nullptr ? elements->line : layout->line,
        fmt::format(
            R"(has no loudspeaker positions, because {0} lacks the list "{1}"; write "{0}": {{"{1}": [...]}})",
            layout->key, same_key(layout->key, "GenericLayout") ? "Elements" : "Loudspeakers"));
  }
  if (const Value* stray = stray_layout(document)) {
    throw LineError(
        stray->line,
        R"(has no loudspeaker positions, because the key "LoudspeakerLayout" is missing at the top; write )"
        R"({"LoudspeakerLayout": {"Loudspeakers": [...]}})");
  }
  throw LineError(0,
                  "has no loudspeaker positions (a decoder's matrix does not give them); in the "
                  "AllRADecoder, export with the layout included");
}

/// Brings the subwoofers back among the others.
void sort_by_channel(Value& speakers) {
  std::ranges::stable_sort(speakers.children, {}, [](const Value& speaker) {
    const Value* channel = speaker.find("channel");
    return channel == nullptr ? 0 : to_number(channel->text).value_or(0);
  });
}

void read_subwoofer_channel(const Value& document, Draft& draft) {
  const Value* decoder = document.find("Decoder");
  const Value* channel = decoder == nullptr ? nullptr : decoder->find("SubwooferChannel");
  if (channel == nullptr || channel->number() < 1) return;
  for (const Value& speaker : draft.speakers.children) {
    const Value* other = speaker.find("channel");
    if (other != nullptr && other->number() != channel->number()) continue;
    draft.warnings.emplace_back(channel->line, "SubwooferChannel is ignored, because a loudspeaker has it");
    return;
  }
  Value& subwoofer = draft.add_speaker(channel->line);
  subwoofer.add_copy("channel", *channel);
  subwoofer.add_text("subwoofer", "true");
}

std::string element_list(const v1::Layout& layout, bool subwoofers) {
  // The plug-ins require a radius. As in alignment, a loudspeaker without one counts as the furthest.
  const double furthest_m = std::ranges::max(layout.speakers(), {}, &v1::Speaker::distance_m).distance_m();
  std::string text;
  for (const v1::Speaker& speaker : layout.speakers()) {
    if (speaker.subwoofer() != subwoofers) continue;
    text += fmt::format("{}\n      {{\"Name\": {}, ", text.empty() ? "" : ",", escaped(speaker.name()));
    if (speaker.has_azimuth_deg())
      text +=
          fmt::format(R"("Azimuth": {}, "Elevation": {}, )", speaker.azimuth_deg(), speaker.elevation_deg());
    if (speaker.has_distance_m()) {
      text += fmt::format(R"("Radius": {}, )", speaker.distance_m());
    } else if (!subwoofers) {
      text += fmt::format(R"("Radius": {}, )", furthest_m > 0 ? furthest_m : 1);
    }
    text += fmt::format(R"("IsImaginary": false, "Channel": {}, "Gain": {}}})", speaker.channel(),
                        std::pow(10, speaker.gain_db() / 20));
  }
  return text.empty() ? "[]" : "[" + text + "\n    ]";
}

}  // namespace

bool is_iem(const Value& document) {
  return either(document, "LoudspeakerLayout", "GenericLayout") != nullptr ||
         either(document, "Decoder", "TransformationMatrix") != nullptr || stray_layout(document) != nullptr;
}

Draft read_iem(const Value& document) {
  const Value& elements = element_list_in(document);
  const Value* layout = either(document, "LoudspeakerLayout", "GenericLayout");
  Draft draft;
  const Value* name = layout->find("Name");
  // What the plug-ins call every layout says less than the file's name.
  if (name != nullptr && name->text != "A loudspeaker layout" && !name->text.ends_with(" Directions"))
    draft.describe("name", name);
  draft.describe("description", layout->find("Description"));
  draft.speakers.line = elements.line;
  for (const Value& element : elements.children) {
    if (is_imaginary(element)) {
      draft.leave_out(element.line, "an imaginary loudspeaker is left out; sectord places its own");
    } else {
      read_element(element, false, draft);
    }
  }
  if (const Value* subwoofers = layout->find("Subwoofers")) {
    for (const Value& element : subwoofers->children) read_element(element, true, draft);
  }
  read_subwoofer_channel(document, draft);
  // A radius of 1 throughout is the plug-ins' default, and no measurement.
  if (draft.on_unit_sphere(0)) draft.drop_distances();
  sort_by_channel(draft.speakers);
  return draft;
}

Value read_iem_array(const Value& document) {
  const Value& elements = element_list_in(document);
  Draft draft;
  bool has_radii = false;
  for (const Value& element : elements.children) {
    if (is_imaginary(element)) continue;
    Value& capsule = draft.add_speaker(element.line);
    capsule.add_copy("azimuth_deg", element.at("Azimuth"));
    capsule.add_copy("elevation_deg", element.at("Elevation"));
    capsule.add_number("channel", number_or(element, "Channel", draft.listed));
    // SPARTA writes 1, whatever the array's size.
    if (const double radius_m = number_or(element, "Radius", 1); radius_m != 1 && radius_m != 0) {
      capsule.add_number("radius_m", radius_m);
      has_radii = true;
    }
  }
  if (!has_radii && document.find("radius_m") == nullptr) {
    throw LineError(
        0, R"(holds SPARTA's capsule directions, but not the sphere's radius; add it in metres after )"
           R"(the first brace, as in "radius_m": 0.042,)");
  }
  sort_by_channel(draft.speakers);
  int due = 0;
  for (Value& capsule : draft.speakers.children) {
    if (const double channel = capsule.at("channel").number(); channel != ++due) {
      throw LineError(
          capsule.line,
          fmt::format("Channel: is {} where {} is due; number the capsules from 1, each once", channel, due));
    }
    std::erase_if(capsule.children, [](const Value& entry) { return entry.key == "channel"; });
  }
  for (const Value& entry : document.children) {
    const bool plug_ins_own =
        same_key(entry.key, "Name") || same_key(entry.key, "Description") || entry.is_map();
    if (!plug_ins_own) draft.head.children.push_back(entry);
  }
  draft.speakers.line = elements.line;
  draft.head.add_copy("capsules", draft.speakers);
  return std::move(draft.head);
}

std::string write_iem(const v1::Layout& layout) {
  return fmt::format(R"({{
  "Name": {0},
  "Description": {1},
  "LoudspeakerLayout": {{
    "Name": {0},
    "Description": {1},
    "Loudspeakers": {2},
    "Subwoofers": {3}
  }}
}}
)",
                     escaped(layout.name()), escaped(layout.description()), element_list(layout, false),
                     element_list(layout, true));
}

}  // namespace sectord::config
