#include "config/schema/formats/visr.hpp"

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

void read_position(const Value& element, bool flat, Draft& draft) {
  const Value* cartesian = element.find("cart");
  const Value* polar = element.find("polar");
  if ((cartesian == nullptr) == (polar == nullptr))
    throw LineError(element.line, "loudspeaker: give either <cart> or <polar>");
  const double height = cartesian != nullptr ? number_or(*cartesian, "z", 0) : number_or(*polar, "el", 0);
  if (flat && height != 0)
    draft.warnings.emplace_back(element.line, "a height is ignored, because the file's dimension is 2");
  if (cartesian != nullptr) {
    draft.add_position({-cartesian->at("y").number(), cartesian->at("x").number(), flat ? 0 : height});
    return;
  }
  draft.add_direction(polar->at("az").number(), flat ? 0 : height, polar->line);
  if (const Value* radius = polar->find("r")) draft.speakers.children.back().add_copy("distance_m", *radius);
}

void read_output(const Value& element, bool flat, Draft& draft) {
  Value& speaker = draft.add_speaker(element.line);
  speaker.add_copy("channel", element.at("channel"));
  if (const Value* id = element.find("id")) speaker.add_copy("name", *id);
  if (element.key == "subwoofer") {
    speaker.add_text("subwoofer", "true");
    draft.warnings.emplace_back(
        element.line, "a subwoofer's assignedLoudspeakers and weights are ignored; bass_management feeds it");
  } else {
    read_position(element, flat, draft);
  }
  if (const Value* eq = element.find("eq"); eq != nullptr && !eq->text.empty())
    draft.warnings.emplace_back(element.line,
                                "a filter (eq) is left out; set bass_management or eq in its place");
  speaker.add_number("delay_ms", 1000 * number_or(element, "delay", 0));
  const Value* gain = element.find("gain");
  const Value* gain_db = element.find("gainDB");
  if (gain != nullptr && gain_db != nullptr) throw LineError(element.line, "give either gain or gainDB");
  if (gain_db != nullptr) speaker.add_copy("gain_db", *gain_db);
  if (gain != nullptr) draft.apply_gain(*gain);
}

}  // namespace

bool is_visr(const Value& document) { return same_key(document.key, "panningConfiguration"); }

Draft read_visr(const Value& document) {
  Draft draft;
  draft.speakers.line = document.line;
  const Value* dimension = document.find("dimension");
  const bool flat = dimension != nullptr && dimension->whole_number(2, 3) == 2;
  for (const Value& element : document.children) {
    if (element.key == "loudspeaker" || element.key == "subwoofer") {
      read_output(element, flat, draft);
    } else if (element.key == "virtualspeaker") {
      draft.warnings.emplace_back(element.line, "a virtual loudspeaker is left out; sectord places its own");
    } else if (element.is_map() && element.key != "triplet" && element.key != "outputeqconfiguration") {
      draft.warnings.emplace_back(element.line, "the element " + excerpt(element.key) + " is ignored");
    }
  }
  if (switch_or(document, "infinite", false) || draft.on_unit_sphere(kUnitSphereTolerance))
    draft.drop_distances();
  return draft;
}

}  // namespace sectord::config
