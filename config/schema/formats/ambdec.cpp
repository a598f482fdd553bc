#include "config/schema/formats/ambdec.hpp"

#include <fmt/core.h>

#include <optional>
#include <set>
#include <sstream>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

std::vector<std::string> command_words(const std::string& line) {
  std::vector<std::string> words = words_of(line.substr(0, line.find('#')));
  if (!words.empty()) words[0] = lower_case(words[0]);
  return words;
}

/// Ports such as system:playback_5 give the channels, if they differ in their numbers alone.
void number_by_ports(const std::vector<std::string>& ports, Draft& draft) {
  std::set<std::string> stems;
  std::set<double> distinct;
  std::vector<double> channels;
  for (const std::string& port : ports) {
    const std::size_t digits = port.find_last_not_of("0123456789") + 1;
    stems.insert(port.substr(0, digits));
    channels.push_back(to_number(port.substr(digits)).value_or(0));
    distinct.insert(channels.back());
  }
  if (stems.size() == 1 && distinct.size() == ports.size() && !distinct.contains(0)) {
    for (std::size_t i = 0; i < ports.size(); ++i)
      draft.speakers.children[i].add_number("channel", channels[i]);
  } else if (stems != std::set<std::string>{""}) {
    draft.warnings.emplace_back(draft.speakers.line,
                                "the JACK ports do not number the loudspeakers, so channels follow the list");
  }
}

}  // namespace

bool is_ambdec(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    const std::vector<std::string> words = command_words(line);
    if (words.empty()) continue;
    return words[0] == "/description" || words[0] == "/version" || words[0] == "add_spkr" ||
           words[0].starts_with("/dec/") || words[0].starts_with("/opt/") ||
           words[0].starts_with("/speakers");
  }
  return false;
}

Draft read_ambdec(const std::string& text) {
  Draft draft;
  std::vector<std::string> ports;
  std::optional<Value> count;
  std::istringstream lines(text);
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::vector<std::string> words = command_words(line);
    if (words.empty()) continue;
    const auto value = [&](std::size_t index, const char* key) {
      return Value{.kind = Value::Kind::kText,
                   .line = number,
                   .key = key,
                   .text = index < words.size() ? words[index] : ""};
    };
    if (words[0] == "/end") break;
    if (words[0] == "/version") {
      static_cast<void>(value(1, "/version").whole_number(1, 3));
    } else if (words[0] == "/description") {
      const Value description{.line = number, .text = std::string(trimmed(line).substr(words[0].size()))};
      draft.describe("description", &description);
    } else if (words[0] == "/dec/speakers") {
      count = value(1, "/dec/speakers");
    } else if (words[0].starts_with("/speakers")) {
      draft.speakers.line = number;
    } else if (words[0] == "add_spkr") {
      if (words.size() < 5) throw LineError(number, "add_spkr: give a name, distance, azimuth and elevation");
      Value& speaker = draft.add_speaker(number);
      speaker.add_text("name", words[1]);
      speaker.add_copy("distance_m", value(2, "distance"));
      draft.add_direction(value(3, "azimuth").number(), value(4, "elevation").number(), number);
      ports.push_back(words.size() > 5 ? words.back() : "");
    }
  }
  if (ports.empty()) throw LineError(0, "has no loudspeaker positions; they stand in add_spkr lines");
  if (count && count->number() != static_cast<double>(ports.size())) {
    throw LineError(count->line, fmt::format("/dec/speakers is {}, but there are {} add_spkr lines",
                                             count->number(), ports.size()));
  }
  number_by_ports(ports, draft);
  draft.find_subwoofers_by_name();
  return draft;
}

}  // namespace sectord::config
