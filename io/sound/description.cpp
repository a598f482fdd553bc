#include "io/sound/description.hpp"

#include "io/text/words.hpp"

namespace sectord::io {
namespace {

/// Up to the end of a line, a field or an element.
std::string value_at(const std::string& text, std::size_t start) {
  using namespace std::string_view_literals;
  const std::string value = text.substr(start, text.find_first_of("\r\n\0;,|<"sv, start) - start);
  return value.substr(0, value.find_last_not_of(' ') + 1);
}

}  // namespace

void Description::add_tags(std::string_view text) {
  const std::string tags = lower_case(text);
  if (const std::size_t at = tags.find("rec mode="); at != std::string::npos) mode = value_at(tags, at + 9);
  // As zTRK1=W from Zoom, and sTRK1=W from Sound Devices.
  for (std::size_t at = tags.find("trk"); at != std::string::npos; at = tags.find("trk", at + 1)) {
    const std::size_t end = tags.find_first_not_of("0123456789", at + 3);
    if (end != std::string::npos && end > at + 3 && end < at + 7 && tags[end] == '=')
      track_names[std::stoi(tags.substr(at + 3, 3))] = value_at(tags, end + 1);
  }
  if (!track_names.empty()) return;
  for (std::size_t at = tags.find("<track>"); at != std::string::npos; at = tags.find("<track>", at + 1)) {
    const std::size_t name = tags.find("<name>", at);
    const int number = static_cast<int>(track_names.size()) + 1;
    track_names[number] = name < tags.find("</track>", at) ? value_at(tags, name + 6) : "";
  }
}

Description::Claim Description::claim() const {
  if (!adaptor.empty()) return {Content::kAmbix, "its adaptor matrix makes it AmbiX"};
  if (marked_as_fuma) return {Content::kFuma, "it is marked as FuMa"};
  // The last word of each name, as in "Amb W".
  std::string names;
  for (const auto& [number, name] : track_names) names += name.substr(name.find_last_of(" _-.") + 1) + " ";
  if (names.starts_with("w y z x "))
    return {Content::kAmbix, "its tracks are named W, Y, Z and X, as in AmbiX"};
  if (names.starts_with("w x y z "))
    return {Content::kFuma, "its tracks are named W, X, Y and Z, as in FuMa"};
  if (names.starts_with("flu frd bld bru ") || names.starts_with("lf rf lb rb ") ||
      mode.starts_with("ambisonics a") || mode.find("a-format") != std::string::npos)
    return {Content::kAFormat,
            "its recorder's tags say A-format, the four capsules of a tetrahedral microphone"};
  if (mode.find("ambix") != std::string::npos) return {Content::kAmbix, "its recorder's tags say AmbiX"};
  if (mode.find("fuma") != std::string::npos) return {Content::kFuma, "its recorder's tags say FuMa"};
  if (ends_in_amb) return {Content::kFuma, "its ending .amb says FuMa"};
  return {};
}

}  // namespace sectord::io
