#include "config/schema/formats/vbap.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/schema/formats/messages.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

std::vector<Value> definitions(const std::string& text) {
  std::vector<Value> messages = find_messages(text, [](std::string_view selector) {
    return lower_case(selector) == "define_loudspeakers" || selector.ends_with("/define_loudspeakers");
  });
  std::erase_if(messages, [](const Value& message) { return !starts_with_number(message); });
  return messages;
}

}  // namespace

bool is_vbap(const std::string& text) { return !definitions(text).empty(); }

Draft read_vbap(const std::string& text) {
  const std::vector<Value> all = definitions(text);
  const Value& definition = all.at(0);
  for (const Value& other : all) {
    if (same_arguments(other, definition)) continue;
    throw LineError(other.line, fmt::format("define_loudspeakers differs from that of line {}; keep one",
                                            definition.line));
  }
  const std::vector<Value>& numbers = definition.children;
  const double dimensions = numbers[0].number();
  if (dimensions != 2 && dimensions != 3)
    throw LineError(definition.line, "define_loudspeakers: give the dimensions first, which are 2 or 3");
  const bool with_height = dimensions == 3;
  if (with_height && numbers.size() % 2 == 0) {
    throw LineError(
        definition.line,
        fmt::format(
            "define_loudspeakers 3 has {} angles; give an azimuth and an elevation for each loudspeaker",
            numbers.size() - 1));
  }
  Draft draft;
  draft.speakers.line = definition.line;
  for (std::size_t i = 1; i < numbers.size(); i += with_height ? 2 : 1) {
    draft.add_speaker(numbers[i].line);
    draft.add_direction(-numbers[i].number(), with_height ? numbers[i + 1].number() : 0, numbers[i].line);
  }
  // The object itself works either way round, so some patches count the other way.
  draft.warnings.emplace_back(definition.line,
                              "azimuths are taken as positive to the right, as in vbap's help");
  return draft;
}

}  // namespace sectord::config
