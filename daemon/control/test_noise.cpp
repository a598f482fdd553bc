#include "daemon/control/test_noise.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "config/schema/channel_lists.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/outputs.hpp"

namespace sectord::control {
namespace {

constexpr double kLongestWalkS = 600;
constexpr double kInaudibleBelowDb = -100;

std::vector<int> sounding_channels(const v1::Settings& settings) {
  std::vector<int> channels;
  for (const v1::Speaker& speaker : config::active_layout(settings).speakers()) {
    if (!config::is_silenced(settings, speaker.channel())) channels.push_back(speaker.channel());
  }
  if (channels.empty()) throw Inaudible("every loudspeaker is silenced by a mute or solo in outputs");
  std::ranges::sort(channels);
  return channels;
}

}  // namespace

void require_audible(const v1::Settings& settings, const std::string& signal, double level_db) {
  if (settings.layout() == config::kBinauralLayout)
    throw Inaudible("the layout binaural has no loudspeakers to play " + signal + " on");
  if (settings.mute()) throw Inaudible("the output is muted; set mute=false first");
  if (level_db < kInaudibleBelowDb) {
    throw Inaudible(fmt::format("gain_db is {:g}, which takes the {} down to {:g} dB; raise it first",
                                settings.gain_db(), signal, level_db));
  }
}

void require_audible(const v1::Settings& settings, int channel) {
  if (config::output_of(settings, channel).mute())
    throw Inaudible(fmt::format("channel {0} is muted; set outputs.{0}.mute=false first", channel));
  if (config::is_silenced(settings, channel))
    throw Inaudible(fmt::format("channel {} is silenced by another channel's solo; end that first", channel));
}

PlannedNoise plan_noise(v1::PlayTestNoiseRequest request, const v1::Settings& settings) {
  config::complete_fields(request, "");
  const double level_db = request.level_db() + std::min(settings.gain_db(), 0.0);
  require_audible(settings, "test noise", level_db);
  std::vector<int> channels(request.channels().begin(), request.channels().end());
  if (channels.empty()) channels = sounding_channels(settings);
  config::require_each_once("channels", channels);
  v1::PlayTestNoiseResponse response;
  for (const int channel : channels) {
    if (config::find_speaker(config::active_layout(settings), channel) == nullptr)
      throw config::KeyError("channels", fmt::format("the layout has no loudspeaker on channel {}", channel));
    require_audible(settings, channel);
    *response.add_speakers() = *config::find_speaker(config::active_layout(settings), channel);
  }
  if (request.seconds() * response.speakers_size() > kLongestWalkS) {
    throw config::KeyError("seconds", fmt::format("{:g} on each of {} loudspeakers is too long; give at most "
                                                  "{} in all",
                                                  request.seconds(), channels.size(), kLongestWalkS));
  }
  response.set_level_db(level_db);
  response.set_seconds(request.seconds());
  return {{channels, request.level_db(), request.seconds(), request.alone()},
          response,
          fmt::format("{:g} dB for {:g} s on channel {}{}", level_db, request.seconds(),
                      fmt::join(channels, ", then "), request.alone() ? ", without the programme" : "")};
}

}  // namespace sectord::control
