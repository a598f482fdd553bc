#include "config/schema/positions.hpp"

#include <fmt/core.h>

#include <cmath>

#include "config/schema/angles.hpp"
#include "config/schema/error.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

void resolve(v1::Speaker& speaker, const v1::Listener& listener, const std::string& key) {
  if (speaker.has_azimuth_deg() || speaker.elevation_deg() != 0 || speaker.has_distance_m())
    throw KeyError(key, "give either x_m, y_m and z_m, or angles and a distance");
  if (!speaker.has_x_m() || !speaker.has_y_m())
    throw KeyError(child_key(key, speaker.has_x_m() ? "y_m" : "x_m"), "is missing; give both x_m and y_m");
  const double x = speaker.x_m() - listener.x_m();
  const double y = speaker.y_m() - listener.y_m();
  const double z = speaker.has_z_m() ? speaker.z_m() - listener.z_m() : 0;
  speaker.clear_x_m();
  speaker.clear_y_m();
  speaker.clear_z_m();

  const double distance_m = rounded(std::hypot(x, y, z));
  const v1::Rule& allowed = rule_of(*v1::Speaker::descriptor()->FindFieldByName("distance_m"));
  // Files put a subwoofer at the origin when its place does not matter.
  if (speaker.subwoofer() && distance_m < allowed.min()) return;
  if (distance_m < allowed.min() || distance_m > allowed.max()) {
    throw KeyError(
        key,
        fmt::format("is {:g} m from the listener{}; give metres, for a distance from {} to {}", distance_m,
                    distance_m > allowed.max() ? ", so it is likely in centimetres or millimetres" : "",
                    allowed.min(), allowed.max()));
  }
  speaker.set_azimuth_deg(rounded(std::remainder(angle_deg(y, x) - listener.facing_deg(), 360)));
  speaker.set_elevation_deg(rounded(angle_deg(z, std::hypot(x, y))));
  speaker.set_distance_m(distance_m);
}

}  // namespace

void resolve_coordinates(v1::Layout& layout, const std::string& prefix) {
  bool any = false;
  for (int i = 0; i < layout.speakers_size(); ++i) {
    v1::Speaker& speaker = *layout.mutable_speakers(i);
    if (!speaker.has_x_m() && !speaker.has_y_m() && !speaker.has_z_m()) continue;
    resolve(speaker, layout.listener(), item_key(child_key(prefix, "speakers"), i));
    any = true;
  }
  if (layout.has_listener() && !any) {
    throw KeyError(
        child_key(prefix, "listener"),
        "counts only for x_m, y_m and z_m, since angles are as the listener sees them; leave it out");
  }
  layout.clear_listener();
}

}  // namespace sectord::config
