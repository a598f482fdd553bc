#include "config/schema/settings.hpp"

#include <fmt/core.h>

#include "config/schema/fields.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/list_edits.hpp"
#include "config/schema/microphone.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/patch.hpp"
#include "config/schema/sources.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

void check_sector_orders(const v1::Settings& settings) {
  for (int i = 0; i < settings.sector_orders_size(); ++i) {
    const v1::SectorOrderRange& range = settings.sector_orders(i);
    const std::string key = item_key("sector_orders", i);
    if (range.to_hz() <= range.from_hz()) {
      throw KeyError(child_key(key, "to_hz"),
                     fmt::format("{} is not allowed; give more than from_hz, which is {}", range.to_hz(),
                                 range.from_hz()));
    }
    for (int earlier = 0; earlier < i; ++earlier) {
      const v1::SectorOrderRange& other = settings.sector_orders(earlier);
      if (range.from_hz() < other.to_hz() && other.from_hz() < range.to_hz()) {
        throw KeyError(key, fmt::format("overlaps the range from {} to {} Hz; give each frequency one order",
                                        other.from_hz(), other.to_hz()));
      }
    }
  }
}

}  // namespace

v1::Settings default_settings() { return updated({}, {}); }

v1::Settings merged(const v1::Settings& current, const Update& update) {
  if (update.based_on) return merged(current, rebased(update, current));
  v1::Settings settings = current;
  for (const std::string& key : update.reset) clear(find_slot({&settings}, key, ""));
  merge_fields(settings, update.settings);
  if (update.settings.has_custom_layout() && !update.settings.has_layout())
    settings.set_layout(std::string(kCustomLayout));
  follow_microphone_change(current, update.settings, settings);
  return settings;
}

v1::Settings updated(const v1::Settings& current, const Update& update) {
  v1::Settings settings = merged(current, update);
  complete_fields(settings, "");
  if (settings.has_custom_layout()) complete_layout(*settings.mutable_custom_layout(), "custom_layout");
  static_cast<void>(active_layout(settings));
  settings.set_layout(lower_case(settings.layout()));
  complete_microphone(settings);
  check_sector_orders(settings);
  complete_outputs(settings);
  complete_patch(settings);
  check_sources(settings);
  return settings;
}

}  // namespace sectord::config
