#include "clients/tool/take/venue.hpp"

#include <fmt/core.h>

#include <set>

#include "config/schema/layouts.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/settings.hpp"
#include "core/health/ranges_text.hpp"

namespace sectord::tool {
namespace {

constexpr const char* kCure = "; --no-room leaves that out";

}  // namespace

v1::Settings without_venue(const v1::Settings& settings, const v1::Settings& assigned) {
  config::Update update{.settings = {},
                        .reset = {"mute", "gain_db", "outputs", "bass_management", "limiter"}};
  v1::Settings& kept = update.settings;
  kept.set_mute(assigned.mute());
  kept.set_gain_db(assigned.gain_db());
  kept.set_align_distances(assigned.align_distances());
  *kept.mutable_outputs() = assigned.outputs();
  *kept.mutable_bass_management() = assigned.bass_management();
  *kept.mutable_limiter() = assigned.limiter();
  v1::Settings bare = config::updated(settings, update);
  if (!bare.has_custom_layout()) return bare;
  for (v1::Speaker& speaker : *bare.mutable_custom_layout()->mutable_speakers()) {
    speaker.set_gain_db(0);
    speaker.set_delay_ms(0);
    speaker.set_invert(false);
    speaker.clear_eq();
  }
  return bare;
}

std::vector<std::string> venue_warnings(const v1::Settings& settings, const v1::Settings& assigned) {
  std::vector<std::string> lines;
  if (settings.mute())
    lines.push_back(std::string("mute is on, so the file is SILENT") + (assigned.mute() ? "" : kCure));
  if (settings.gain_db() != 0 && !assigned.has_gain_db())
    lines.push_back(fmt::format("the config's gain_db of {:g} is in the file{}", settings.gain_db(), kCure));

  const v1::Layout& layout = config::active_layout(settings);
  const auto name_channels = [&](const char* what, const auto& has_it) {
    std::set<int> channels;
    for (const v1::Speaker& speaker : layout.speakers()) {
      const int channel = speaker.channel();
      if ((has_it(speaker) && !assigned.has_custom_layout()) ||
          (has_it(config::output_of(settings, channel)) && !has_it(config::output_of(assigned, channel))))
        channels.insert(channel);
    }
    if (channels.empty()) return;
    lines.push_back(fmt::format("the config's {} on channel{} {} is in the file{}", what,
                                channels.size() > 1 ? "s" : "",
                                ranges_text({channels.begin(), channels.end()}), kCure));
  };
  name_channels("mute", [](const auto& each) {
    if constexpr (requires { each.mute(); }) return each.mute();
    return false;
  });
  name_channels("trim", [](const auto& each) { return each.gain_db() != 0; });
  name_channels("delay", [](const auto& each) { return each.delay_ms() != 0; });
  name_channels("reversed polarity", [](const auto& each) { return each.invert(); });
  name_channels("EQ", [](const auto& each) { return !each.eq().empty(); });

  std::set<double> distances_m;
  for (const v1::Speaker& speaker : layout.speakers()) {
    if (speaker.has_distance_m()) distances_m.insert(speaker.distance_m());
  }
  if (settings.align_distances() && distances_m.size() > 1 && !assigned.has_custom_layout() &&
      !assigned.has_align_distances())
    lines.push_back(std::string("the config's alignment of distances is in the file") + kCure);
  if (settings.bass_management().enabled() && !assigned.bass_management().enabled() &&
      std::ranges::any_of(layout.speakers(), &v1::Speaker::subwoofer))
    lines.push_back(std::string("the config's bass management moves the bass to the subwoofers' channels") +
                    kCure);
  return lines;
}

}  // namespace sectord::tool
