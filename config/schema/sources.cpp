#include "config/schema/sources.hpp"

#include <fmt/core.h>

#include <set>

#include "config/schema/error.hpp"
#include "config/schema/fields.hpp"

namespace sectord::config {
namespace {

constexpr int kMostBeams = 8;
constexpr int kMostSourceGains = 32;

template <typename List>
void check_list(const std::string& key, const List& items, int most) {
  if (items.size() > most)
    throw KeyError(key, fmt::format("has {} items; give at most {}", items.size(), most));
  if constexpr (requires { items[0].name(); }) {
    for (int i = 0; i < items.size(); ++i) {
      if (items[i].name().size() > kLongestSpotName)
        throw KeyError(child_key(item_key(key, i), "name"), "is over 128 bytes");
    }
  }
}

}  // namespace

void check_sources(const v1::Settings& settings) {
  check_list("spots", settings.spots(), kMostSpots);
  check_list("beams", settings.beams(), kMostBeams);
  check_list("source_gains", settings.source_gains(), kMostSourceGains);
  std::set<int> ids;
  for (const v1::SourceGain& source : settings.source_gains()) {
    const std::string key = item_key("source_gains", static_cast<int>(ids.size()));
    if (!ids.insert(source.id()).second)
      throw KeyError(key, fmt::format("source {} has an item already", source.id()));
    if (source.has_elevation_deg() && !source.has_azimuth_deg())
      throw KeyError(key, "has an elevation_deg; give its azimuth_deg too");
  }
}

}  // namespace sectord::config
