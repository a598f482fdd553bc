#include "daemon/control/sweep_plan.hpp"

#include "config/mapping/core_settings.hpp"
#include "config/schema/channel_lists.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/outputs.hpp"
#include "core/measurement/equalisation.hpp"
#include "core/output/room.hpp"
#include "daemon/control/change.hpp"
#include "daemon/control/test_noise.hpp"

namespace sectord::control {
namespace {

/// A sweep peaks 3 dB over its RMS, and the limiter must not bend it.
constexpr double kUnderLimiterDb = 4;

std::vector<int> usual_channels(const std::string& purpose, const v1::Settings& settings,
                                const audio::JackStatus& jack, const config::Survey& last) {
  std::vector<int> channels;
  for (int channel = 1; channel <= kMaxOutputChannels; ++channel) {
    const bool in_layout = config::find_speaker(config::active_layout(settings), channel) != nullptr;
    const bool connected =
        channel <= jack.output_ports && std::ranges::count(jack.unconnected_outputs, channel) == 0;
    const auto known = std::ranges::find(last.findings, channel, &measurement::Finding::channel);
    const bool was_found = known != last.findings.end() && known->is_usable();
    const bool wanted =
        purpose == "room" ? in_layout || connected : was_found && (in_layout || purpose == "position");
    if (wanted && !config::is_silenced(settings, channel)) channels.push_back(channel);
  }
  if (channels.empty()) throw Inaudible("there is no loudspeaker to measure that is not muted");
  return channels;
}

}  // namespace

SweepPlan plan_sweeps(const v1::MeasureRequest& request, const v1::Settings& settings,
                      const audio::JackStatus& jack, const config::Survey& last) {
  if (request.purpose() != "room" && last.findings.empty())
    throw NothingLeft("nothing has been measured yet; measure the room first");
  SweepPlan plan{{}, request.purpose() == "verify", std::min(settings.gain_db(), 0.0)};
  require_audible(settings, "sweeps", kLoudestTestNoiseDb + plan.master_db);
  std::vector<int> channels(request.channels().begin(), request.channels().end());
  if (channels.empty()) channels = usual_channels(request.purpose(), settings, jack, last);
  config::require_each_once("channels", channels);

  const Layout layout = config::tuned_layout(settings);
  const RoomDesign room(layout, {}, settings.align_distances(), jack.sample_rate);
  plan.longest_delay_s = static_cast<double>(room.longest_delay_frames()) / jack.sample_rate;
  const double ceiling_db =
      std::min(kLoudestTestNoiseDb + plan.master_db,
               settings.limiter().enabled() ? settings.limiter().ceiling_db() - kUnderLimiterDb : 0);
  for (const int channel : channels) {
    require_audible(settings, channel);
    // No sound comes back sooner than a period.
    measurement::Path path{channel, ceiling_db, static_cast<double>(jack.period_frames) / jack.sample_rate};
    const auto speaker = std::ranges::find(layout.speakers, channel, &Loudspeaker::channel);
    if (!plan.tuned) {
      // A channel that is turned down may have a strong amplifier.
      if (speaker != layout.speakers.end()) path.ceiling_db += std::min(speaker->gain_db, 0.0);
    } else if (speaker == layout.speakers.end()) {
      throw config::KeyError("channels",
                             "the layout has no loudspeaker on channel " + std::to_string(channel));
    } else {
      const double bass_db =
          speaker->subwoofer ? std::max(settings.bass_management().subwoofer_gain_db(), 0.0) : 0;
      path.ceiling_db -= std::max(
          speaker->gain_db + bass_db + measurement::greatest_boost_db(speaker->eq, jack.sample_rate), 0.0);
      path.delay_s +=
          static_cast<double>(
              std::ranges::find(room.feeds, channel - 1, &RoomDesign::Feed::channel)->delay_frames) /
          jack.sample_rate;
    }
    plan.paths.push_back(path);
  }
  return plan;
}

}  // namespace sectord::control
