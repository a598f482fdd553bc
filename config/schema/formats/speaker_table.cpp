#include "config/schema/formats/speaker_table.hpp"

#include "config/schema/formats/bare_table.hpp"
#include "config/schema/formats/numbering.hpp"
#include "config/schema/formats/table.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

constexpr Column kSpeakerColumns[] = {
    {"name", "name label speaker loudspeaker speakername", "", Column::Kind::kText},
    {"channel", "channel chan ch output out outputchannel kanal canal"},
    {.key = "azimuth_deg", .headings = "azimuth azimut azim azi az", .unit = "deg", .marks_heading = true},
    {"elevation_deg", "elevation elev ele el", "deg"},
    {"distance_m", "distance dist radius r abstand distanz", "m"},
    {.key = "x_m", .headings = "x front", .unit = "m", .marks_heading = true},
    {"y_m", "y", "m"},
    {"right_m", "right", "m"},
    {"z_m", "z up", "m"},
    {"gain_db", "gain trim level", "db", Column::Kind::kNumberWithUnit},
    {"delay_ms", "delay", "ms", Column::Kind::kNumberWithUnit},
    {"invert", "invert inverted", "", Column::Kind::kSwitch},
    {"subwoofer", "subwoofer sub lfe", "", Column::Kind::kSwitch},
};

}  // namespace

bool is_speaker_table(const std::string& text, const std::filesystem::path& file) {
  return is_table(text, file, kSpeakerColumns) || is_bare_table(text);
}

Draft read_speaker_table(const std::string& text) {
  Table table = !has_heading(text, kSpeakerColumns) && is_bare_table(text)
                    ? parse_bare_table(text)
                    : parse_table(text, kSpeakerColumns, "name,channel,azimuth_deg,elevation_deg");
  number_channels(table);
  Draft draft{.warnings = table.warnings};
  for (const std::string& heading : table.ignored_headings) {
    if (lower_case(heading).starts_with("colat"))
      throw LineError(table.rows.line,
                      "column " + excerpt(heading) + ": give elevation_deg, which is 90 less it");
    draft.warnings.emplace_back(table.rows.line, "the column " + excerpt(heading) + " is ignored");
  }
  if (table.has("azimuth_deg") && (table.has("x_m") || table.has("z_m"))) {
    draft.warnings.emplace_back(table.rows.line, "x, y and z are ignored, because the table has angles");
    for (const char* key : {"x_m", "y_m", "right_m", "z_m"}) table.drop(key);
  } else if (table.has("y_m") && table.has("x_m")) {
    draft.warnings.emplace_back(
        table.rows.line,
        "x is taken as front and y as left; if y is the front, head the two columns right and front");
  }
  for (Value& row : table.rows.children) {
    if (const Value* right = row.find("right_m")) row.add_number("y_m", -right->number());
  }
  table.drop("right_m");
  draft.speakers = table.rows;
  if (!table.has("subwoofer")) draft.find_subwoofers_by_name();
  return draft;
}

}  // namespace sectord::config
