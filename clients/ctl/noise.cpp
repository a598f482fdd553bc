#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>
#include <utility>

#include "clients/ctl/commands.hpp"
#include "clients/ctl/connection.hpp"
#include "clients/ctl/terminal.hpp"
#include "config/schema/print.hpp"
#include "config/schema/text.hpp"

namespace sectord::ctl {
namespace {

volatile std::sig_atomic_t interrupted = 0;

/// Whoever gives up on the command wants the noise to end too.
void catch_interruptions() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
    std::ignore = std::signal(number, [](int) { interrupted = 1; });
}

/// Names each loudspeaker as it sounds. It asks for the status, because the meters pause while JACK is away.
void follow(const Connection& daemon, const v1::PlayTestNoiseResponse& playing) {
  for (int shown = 0, channel = playing.speakers(0).channel(); channel != 0 && interrupted == 0;
       channel = daemon.status().noise_channel()) {
    const auto speaker = std::ranges::find(playing.speakers(), channel, &v1::Speaker::channel);
    if (speaker == playing.speakers().end()) return note("Another client's noise has taken its place.");
    if (std::exchange(shown, channel) != channel)
      print(fmt::format("channel {:3}  {}\n", channel, config::escaped(speaker->name())));
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
  }
}

void show(const Connection& daemon, const v1::PlayTestNoiseResponse& playing, bool json) {
  if (json) return print(config::to_json(playing) + '\n');
  print(fmt::format("Pink noise at {:g} dB, for {:g} s on each loudspeaker. Ctrl-C stops it.\n",
                    playing.level_db(), playing.seconds()));
  for (const std::string& warning : playing.warnings()) note("Warning: " + warning);
  if (!playing.speakers().empty()) follow(daemon, playing);
}

void stop_noise(const Connection& daemon) {
  std::ignore = daemon.call<v1::StopTestNoiseResponse>(v1::StopTestNoiseRequest());
}

}  // namespace

void noise(const Options& options) {
  const Connection daemon(options.endpoint);
  const NoiseOptions& asked = options.noise;
  if (asked.stop) {
    stop_noise(daemon);
    return print(options.json ? "{}\n" : "No test noise is playing now.\n");
  }
  v1::PlayTestNoiseRequest request;
  request.mutable_channels()->Add(asked.channels.begin(), asked.channels.end());
  if (asked.level_db) request.set_level_db(*asked.level_db);
  if (asked.seconds) request.set_seconds(*asked.seconds);
  request.set_alone(asked.alone);

  catch_interruptions();
  const auto playing = daemon.call<v1::PlayTestNoiseResponse>(request);
  try {
    show(daemon, playing, options.json);
  } catch (const std::system_error&) {  // The terminal or pipe has closed.
    interrupted = 1;
  }
  if (interrupted != 0) stop_noise(daemon);
}

}  // namespace sectord::ctl
