#include "daemon/control/spot_aligner.hpp"

#include <fmt/core.h>

#include <thread>

#include "config/mapping/core_settings.hpp"
#include "core/measurement/spot_finder.hpp"
#include "core/simd/elements.hpp"

namespace sectord::control {
namespace {

/// The inputs, and after them the first `spots` spots.
Signals listen(audio::Session& session, int inputs, int spots, double seconds,
               const std::function<bool()>& abandoned) {
  const auto frames = static_cast<int>(seconds * session.sample_rate());
  const auto tap = std::make_shared<audio::Tap>(std::nullopt, inputs + spots, session.sample_rate(), spots);
  Signals heard(tap->channels(), std::vector<float>(frames));
  session.set_taps(audio::kAlignerTaps, {tap});
  while (tap->position() < frames && session.state() == audio::JackState::kRunning && !abandoned()) {
    std::vector<float*> rows;
    for (std::vector<float>& row : heard) rows.push_back(row.data() + tap->position());
    if (tap->read(rows, static_cast<int>(frames - tap->position())).frames == 0)
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  session.set_taps(audio::kAlignerTaps, {});
  if (tap->position() < frames) throw audio::JackError("the listening was cut short");
  for (std::vector<float>& row : heard) simd::copy_valid(row.data(), row.data(), frames, kLargestSample);
  return heard;
}

}  // namespace

config::Update SpotAligner::align(int spot, double seconds, const std::function<bool()>& abandoned) {
  const v1::Settings present = controller_.current().settings;
  if (spot < 1 || spot > present.spots_size())
    throw config::KeyError(
        "spot", fmt::format("there is no spot {}; the setting spots has {}", spot, present.spots_size()));
  if (!(seconds >= 1 && seconds <= 15))
    throw config::KeyError("seconds", fmt::format("{} is not allowed; give 1 to 15", seconds));
  if (!controller_.is_live()) throw Busy("a take is playing, and a spot is aligned with the live microphone");
  const std::unique_lock turn(turn_mutex_, std::try_to_lock);
  if (!turn) throw Busy("another spot is being aligned");

  const RenderSettings render = config::render_settings(present);
  std::shared_ptr<audio::Session> session = controller_.playout().running_session("aligning a spot");
  const measurement::Pickup pickup(render, session->sample_rate());
  const Signals heard = listen(*session, channel_count(render.input), spot, seconds, abandoned);
  session.reset();

  config::Update update;
  update.based_on = present;
  *update.settings.mutable_spots() = present.spots();
  v1::Spot& aligned = *update.settings.mutable_spots(spot - 1);
  try {
    const auto [direction, delay_ms] = measurement::find_spot(pickup, heard, heard.back());
    aligned.set_azimuth_deg(std::round(10 * azimuth_deg(direction)) / 10);
    aligned.set_elevation_deg(std::round(10 * elevation_deg(direction)) / 10);
    aligned.set_delay_ms(std::round(100 * delay_ms) / 100);
  } catch (const std::invalid_argument& cause) {
    throw Busy(fmt::format("spot {} is left as it is: {}", spot, cause.what()));
  }
  return update;
}

}  // namespace sectord::control
