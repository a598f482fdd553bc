#include "core/render/control_feed.hpp"

#include "core/math/glide.hpp"

namespace sectord {

ControlFeed::ControlFeed(const Plan& plan, const Controls& controls)
    : plan_(plan), settings_(moved(plan.settings, controls)) {
  post();
}

void ControlFeed::post() {
  const ControlTables tables = design_controls(plan_, settings_, steering_);
  steering_ = tables.steering;
  mailbox_.post(tables);
}

int ControlFeed::move(const Controls& controls) {
  Controls before(settings_);
  settings_ = moved(std::move(settings_), controls);
  const Controls after(settings_);
  if (after == before) return 0;
  if (after.angles != before.angles || after.direction_gains != before.direction_gains) steering_.reset();
  post();
  // The loudspeakers' gains come last. All else has the filter bank and the room's delays still ahead.
  before.speaker_gains_db = after.speaker_gains_db;
  return kGlideHops + (after == before ? 0 : plan_.filling_hops + plan_.timing.update_hops);
}

}  // namespace sectord
