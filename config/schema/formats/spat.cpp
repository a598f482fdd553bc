#include "config/schema/formats/spat.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "config/schema/fields.hpp"
#include "config/schema/formats/messages.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

/// /bus/1/speaker/4/gain/db is the property gain/db of loudspeaker 4 on /bus/1.
struct Address {
  std::string bus;
  int speaker = 0;  // 0 for all of them.
  std::string property;

  explicit Address(const Value& message) {
    const std::string selector = lower_case(message.key);
    const std::size_t start = selector.find("/speaker");
    bus = selector.substr(0, start);
    property = selector.substr(std::min(selector.find('/', start + 1), selector.size() - 1) + 1);
    const std::size_t slash = property.find('/');
    const Value index{.line = message.line, .key = message.key, .text = property.substr(0, slash)};
    if (slash == std::string::npos || !to_number(index.text)) return;
    speaker = index.whole_number(1, kMaxListItems);
    property.erase(0, slash + 1);
  }

  /// A letter for each number of a position, or nothing for another property.
  [[nodiscard]] std::string_view coordinates() const {
    if (property == "az" || property == "azim") return "a";
    for (const std::string_view form : {"aed", "ade", "ae", "ad", "xyz", "xy"}) {
      if (property == form) return form;
    }
    return {};
  }
};

using Position = std::map<char, Value>;

struct Setup {
  std::map<int, Position> positions;
  std::map<int, std::map<std::string, Value>> properties;  // By loudspeaker, with 0 for all.
};

std::vector<Value> speaker_messages(const std::string& text) {
  return find_messages(text, [](std::string_view selector) {
    return selector.starts_with('/') && lower_case(selector).find("/speaker") != std::string::npos;
  });
}

bool places_speakers(const Value& message) {
  return starts_with_number(message) && !Address(message).coordinates().empty();
}

void read_positions(const Value& message, const Address& address, Setup& setup) {
  const std::string_view form = address.coordinates();
  const std::size_t count = message.children.size();
  if (count % form.size() != 0 || (address.speaker != 0 && count != form.size())) {
    for (const Value& argument : message.children) static_cast<void>(argument.number());
    throw LineError(message.line, fmt::format("{}: has {} numbers; give {} for each loudspeaker",
                                              excerpt(message.key), count, form.size()));
  }
  for (std::size_t i = 0; i < count; ++i) {
    Position& position = setup.positions[std::max(address.speaker, 1) + static_cast<int>(i / form.size())];
    if (position.contains('x') != form.starts_with('x')) position.clear();
    position[form[i % form.size()]] = message.children[i];
  }
}

Setup read_setup(const std::vector<Value>& messages) {
  const Value& first = *std::ranges::find_if(messages, places_speakers);
  const std::string bus = Address(first).bus;
  Setup setup;
  std::map<std::string, const Value*> earlier;
  for (const Value& message : messages) {
    const Address address(message);
    if (!places_speakers(message)) {
      if (address.bus == bus && !message.children.empty())
        setup.properties[address.speaker][address.property] = message.children[0];
      continue;
    }
    const Value& rival = address.bus != bus ? first : *earlier.emplace(message.key, &message).first->second;
    if (!same_arguments(message, rival)) {
      throw LineError(message.line, fmt::format("{} gives other loudspeakers than line {}; keep one set",
                                                excerpt(message.key), rival.line));
    }
    read_positions(message, address, setup);
  }
  return setup;
}

void add_position(const Position& position, Draft& draft) {
  const auto number = [&](char letter) {
    return position.contains(letter) ? position.at(letter).number() : 0;
  };
  if (position.contains('x')) return draft.add_position({number('x'), number('y'), number('z')});
  draft.add_direction(-number('a'), number('e'), position.at('a').line);
  if (position.contains('d')) draft.speakers.children.back().add_copy("distance_m", position.at('d'));
}

/// With "auto", Spat's delays or gains only make up for the distances, as align_distances does.
bool is_automatic(const Setup& setup, const std::string& correction) {
  const auto common = setup.properties.find(0);
  if (common == setup.properties.end()) return false;
  const auto mode = common->second.find("correction/" + correction);
  return mode != common->second.end() && same_key(mode->second.text, "auto");
}

void add_property(const std::string& property, const Value& value, const Setup& setup, Draft& draft) {
  Value& speaker = draft.speakers.children.back();
  if (property == "name") {
    speaker.add_copy("name", value);
  } else if (property == "delay") {
    if (!is_automatic(setup, "delay")) speaker.add_copy("delay_ms", value);
  } else if (property == "gain/db") {
    if (!is_automatic(setup, "gain")) speaker.add_copy("gain_db", value);
  } else if (property.starts_with("gain") || (property == "mute" && to_switch(value.text) != false)) {
    draft.warnings.emplace_back(value.line, "a loudspeaker's " + excerpt(property) + " is ignored");
  }
}

}  // namespace

bool is_spat(const std::string& text) { return std::ranges::any_of(speaker_messages(text), places_speakers); }

Draft read_spat(const std::string& text) {
  Setup setup = read_setup(speaker_messages(text));
  if (const auto count = setup.properties[0].find("number");
      count != setup.properties[0].end() &&
      count->second.number() != static_cast<double>(setup.positions.size())) {
    throw LineError(count->second.line,
                    fmt::format("/speaker/number is {}, but {} loudspeakers have a position",
                                count->second.number(), setup.positions.size()));
  }
  Draft draft;
  for (const auto& [channel, position] : setup.positions) {
    draft.add_speaker(position.begin()->second.line).add_number("channel", channel);
    add_position(position, draft);
    for (const auto& [property, value] : setup.properties[channel])
      add_property(property, value, setup, draft);
  }
  draft.find_subwoofers_by_name();
  if (draft.on_unit_sphere(kUnitSphereTolerance)) draft.drop_distances();
  return draft;
}

}  // namespace sectord::config
