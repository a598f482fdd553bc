#include "config/schema/layout_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "config/schema/formats/ambdec.hpp"
#include "config/schema/formats/ear.hpp"
#include "config/schema/formats/icst.hpp"
#include "config/schema/formats/iem.hpp"
#include "config/schema/formats/spat.hpp"
#include "config/schema/formats/spatgris.hpp"
#include "config/schema/formats/speaker_table.hpp"
#include "config/schema/formats/ssr.hpp"
#include "config/schema/formats/unusable.hpp"
#include "config/schema/formats/vbap.hpp"
#include "config/schema/formats/visr.hpp"
#include "config/schema/formats/xml.hpp"
#include "config/schema/formats/yaml.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/likely_units.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/print.hpp"
#include "config/schema/reader.hpp"
#include "config/schema/speaker_names.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

Value translated(Draft draft, std::vector<LineError>& warnings) {
  warnings.insert(warnings.end(), draft.warnings.begin(), draft.warnings.end());
  draft.head.add_copy("speakers", draft.speakers);
  return std::move(draft.head);
}

Draft read_xml_layout(const Value& document) {
  if (is_ssr(document)) return read_ssr(document);
  if (is_spatgris(document)) return read_spatgris(document);
  if (is_visr(document)) return read_visr(document);
  if (is_icst(document)) return read_icst(document);
  refuse_xml(document);
}

/// Such a file may quote another program's messages in its names, comments or description.
bool lists_speakers(const std::string& text) {
  constexpr std::array kMarks{"speakers:",       "\"speakers\"", "azimuth_deg",
                              "\"isimaginary\"", "add_spkr",     "</"};
  std::istringstream lines(lower_case(text));
  for (std::string line; std::getline(lines, line);) {
    if (trimmed(line).starts_with('#') || trimmed(line).starts_with("//")) continue;
    if (std::ranges::any_of(kMarks, [&](const char* mark) { return line.find(mark) != std::string::npos; }))
      return true;
  }
  return false;
}

/// Any layout file in our own keys.
Value layout_document(const std::string& text, const std::filesystem::path& name,
                      std::vector<LineError>& warnings) {
  const bool patch = text.starts_with("#N canvas") || text.find("\"patcher\"") != std::string::npos;
  if (patch || !lists_speakers(text)) {
    if (is_spat(text)) return translated(read_spat(text), warnings);
    if (is_vbap(text)) return translated(read_vbap(text), warnings);
  }
  refuse_known_text(text);
  if (trimmed(text).starts_with('<')) return translated(read_xml_layout(parse_xml(text)), warnings);
  if (is_ambdec(text)) return translated(read_ambdec(text), warnings);
  if (is_speaker_table(text, name)) return translated(read_speaker_table(text), warnings);
  Value document = parse_yaml(text, warnings);
  if (is_iem(document)) return translated(read_iem(document), warnings);
  if (is_ear(document)) return translated(read_ear(document), warnings);
  if (document.is_list()) return translated({.speakers = std::move(document)}, warnings);
  const auto near_speakers = [](const Value& entry) { return !suggestion(entry.key, {"speakers"}).empty(); };
  if (document.is_null() || std::ranges::any_of(document.children, near_speakers)) return document;
  refuse_yaml(document);
}

v1::Layout checked_layout(const Value& document, const std::filesystem::path& name,
                          std::vector<LineError>& warnings) {
  in_file(name, [&] { refuse_huge_distances(document); });
  v1::Layout layout;
  Reader reader({&layout});
  reader.read_document(document, name);
  if (layout.name().empty() && is_utf8(name.stem().string())) layout.set_name(name.stem());
  warn_of_radians(layout, warnings);
  try {
    complete_fields(layout, "");
    complete_layout(layout, "");
  } catch (const KeyError& failure) {
    throw reader.located(failure);
  }
  warn_of_centimetres(layout, warnings);
  return layout;
}

/// A reader may sort the loudspeakers or leave some out, but speakers[N] must be the file's Nth.
std::string with_place_in_file(std::string message, const Value& document) {
  const auto speakers = std::ranges::find(document.children, "speakers", &Value::key);
  if (speakers == document.children.end() || !speakers->is_list()) return message;
  int index = 0;
  for (const Value& speaker : speakers->children) {
    const std::string key = item_key("speakers", index++);
    const std::size_t start = message.find(key);
    if (start != std::string::npos && !speaker.key.empty())
      return message.replace(start, key.size(), "speakers[" + speaker.key + "]");
  }
  return message;
}

/// Delays that were worked out from the distances would be applied twice.
bool aligns_itself(const v1::Layout& layout) {
  for (const v1::Speaker& near : layout.speakers()) {
    const auto waited_for = [&](const v1::Speaker& far) {
      return near.has_distance_m() && far.distance_m() > near.distance_m() &&
             far.delay_ms() < near.delay_ms();
    };
    if (std::ranges::any_of(layout.speakers(), waited_for)) return true;
  }
  return false;
}

/// A warning that recurs is given once, with its first line.
std::vector<std::string> summarised(const std::vector<LineError>& warnings,
                                    const std::filesystem::path& name) {
  constexpr std::size_t kMostWarnings = 20;
  std::vector<std::string_view> seen;
  std::vector<std::string> lines;
  for (const LineError& warning : warnings) {
    const std::string_view text = warning.what();
    if (std::ranges::count(seen, text) > 0) continue;
    if (seen.size() == kMostWarnings) {
      lines.push_back(place(name, warning.line()) + "there are more warnings from here on");
      break;
    }
    seen.push_back(text);
    const auto count = std::ranges::count(warnings, text, &LineError::what);
    lines.push_back(place(name, warning.line()) + warning.what() +
                    (count > 1 ? fmt::format(" ({} times)", count) : ""));
  }
  return lines;
}

}  // namespace

ImportedLayout import_layout(std::string bytes, const std::filesystem::path& name) {
  in_file(name, [&] { refuse_known_binary(bytes); });
  const std::string text = decoded_text(std::move(bytes), name);
  std::vector<LineError> warnings;
  const Value document = in_file(name, [&] { return layout_document(text, name, warnings); });
  v1::Layout layout;
  try {
    layout = checked_layout(document, name, warnings);
  } catch (const Error& failure) {
    throw Error(with_place_in_file(failure.what(), document));
  }
  heed_names(layout, warnings);
  if (aligns_itself(layout)) {
    warnings.emplace_back(0,
                          "nearer loudspeakers have longer delays, and their distances add a delay and a cut "
                          "to those; if the file's values already align the room, set align_distances=false");
  }
  return {std::move(layout), summarised(warnings, name)};
}

ImportedLayout import_layout_file(const std::filesystem::path& file) {
  return import_layout(read_bytes(file), file);
}

std::string export_layout(const v1::Layout& layout, std::string_view format) {
  if (format == "yaml") return to_yaml(layout);
  if (format == "iem") return write_iem(layout);
  throw KeyError("format", excerpt(format) + " is not allowed; give yaml or iem");
}

std::vector<std::string> export_losses(const v1::Layout& layout, std::string_view format) {
  if (format != "iem") return {};
  std::vector<std::string> warnings;
  const auto warn_of = [&](const char* what, auto has_it) {
    std::vector<int> channels;
    for (const v1::Speaker& speaker : layout.speakers()) {
      if (has_it(speaker)) channels.push_back(speaker.channel());
    }
    if (!channels.empty())
      warnings.push_back(
          fmt::format("IEM's format cannot hold the {} of {}; YAML can", what, channels_text(channels)));
  };
  warn_of("delay", [](const v1::Speaker& speaker) { return speaker.delay_ms() != 0; });
  warn_of("reversed polarity", [](const v1::Speaker& speaker) { return speaker.invert(); });
  warn_of("eq", [](const v1::Speaker& speaker) { return !speaker.eq().empty(); });
  return warnings;
}

}  // namespace sectord::config
