#include <cmath>
#include <csignal>
#include <iostream>

#include "config/mapping/core_settings.hpp"
#include "config/schema/jack_names.hpp"
#include "config/schema/load.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/text.hpp"
#include "daemon/command_line.hpp"
#include "daemon/control/log.hpp"
#include "daemon/listeners.hpp"
#include "daemon/process_setup.hpp"
#include "daemon/service_notifier.hpp"
#include "daemon/state/files.hpp"
#include "daemon/state/jack_config.hpp"
#include "daemon/state/keeper.hpp"
#include "daemon/takes/deck.hpp"

namespace sectord {
namespace {

audio::JackOptions jack_options(const v1::DaemonConfig& config, const std::filesystem::path& state_dir) {
  const v1::JackConfig& jack = config.jack();
  return {.client_name = jack.client_name(),
          .connections = state::connections_of(jack),
          .start_held = true,
          .restarted = has_restarted_itself(),
          .relayed = config.relayed(),
          .start_live =
              !takes::Player::will_play(state_dir, {config.playlist().begin(), config.playlist().end()})};
}

void describe(const v1::Settings& settings, const control::LoadLimit& limit) {
  const auto plan = design_plan(config::render_settings(settings), control::kAssumedSampleRate);
  const PlanSummary& design = summary(*plan);
  std::cout << "The settings are valid. At " << design.sample_rate << " Hz: " << design.input_channels
            << " inputs, " << design.output_channels << " outputs, a latency of " << design.latency_frames
            << " frames.\n";
  for (const OrderRange& range : design.order_ranges) {
    std::cout << "  order " << range.order << " from " << std::lround(range.from_hz) << " to "
              << std::lround(range.to_hz) << " Hz\n";
  }
  if (design.capsules_from_hz > 0)
    std::cout << "  capsules from " << std::lround(design.capsules_from_hz) << " Hz\n";
  const PlanCost cost = measure_cost(plan);
  std::cout << "Estimated load on this machine: " << std::lround(100 * cost.load(0)) << "% of a core\n";
  for (const int period_frames : {32, 64, 128, 256}) {
    std::cout << "  " << std::lround(100 * cost.load(period_frames)) << "% of a period of " << period_frames
              << " frames\n";
  }
  if (const auto warning = limit.warning(cost.load(0), 0)) std::cout << "Warning: " << *warning << '\n';
  for (const std::string& warning : design.warnings) std::cout << "Warning: " << warning << '\n';
  for (const std::string& warning : config::live_warnings(settings))
    std::cout << "Warning: " << warning << '\n';
}

/// Refuses what a start would, so that a reload finds it too.
config::Config checked_config(const CommandLine& line) {
  config::Config config = config::load_config(line.config_file, line.assignments);
  config::check_max_gain(config.settings, config.daemon.max_gain_db());
  config::check_jack_client_name("jack.client_name", config.daemon.jack().client_name());
  std::ignore = ListenPlan(line, config.daemon);
  return config;
}

void serve(const CommandLine& line, const config::Config& config, ListenPlan listen_plan,
           const std::filesystem::path& state_dir, char** arguments) {
  const sigset_t signals = set_up_process();
  listen_plan.require_free();
  state::Keeper keeper(line, config, std::bind_front(checked_config, line),
                       jack_options(config.daemon, state_dir), state_dir);
  control::Controller& controller = keeper.controller();
  takes::Deck deck(controller, config.daemon, state_dir);
  Listeners listeners(std::move(listen_plan), state_dir, keeper, deck);
  controller.let_sound();  // Only now, so that a start that fails makes no sound.
  const ServiceNotifier notifier([&] { return controller.status().jack; });

  constexpr std::chrono::milliseconds kPause{100};
  std::atomic<bool> reload_wanted = false;
  // On a thread of its own, as it may wait for a swap.
  const control::Ticker reloader(kPause, [&] {
    if (!reload_wanted.exchange(false)) return;
    ServiceNotifier::reloading();
    listeners.reload();
    keeper.reload();
    ServiceNotifier::ready();
  });

  constexpr timespec kWait{.tv_sec = 0, .tv_nsec = std::chrono::nanoseconds(kPause).count()};
  for (int signal = 0; signal != SIGTERM && signal != SIGINT;
       signal = sigtimedwait(&signals, nullptr, &kWait)) {
    if (signal == SIGHUP) reload_wanted = true;
    if (!controller.needs_restart()) continue;
    log::error("Restarting, as the audio thread or libjack is stuck and the JACK server is not to blame");
    restart_process(arguments);
  }
  log::info("Stopping");
  ServiceNotifier::stopping();
  controller.stop();
}

void run(CommandLine line, char** arguments) {
  if (has_restarted_itself()) line.reset_state = false;
  const config::Config config = checked_config(line);
  log::set_level(line.log_level.value_or(config.daemon.log_level()));
  for (const std::string& warning : config.warnings) log::warning(warning);
  const ListenPlan listen_plan(line, config.daemon);
  for (const std::string& dir : config.daemon.data_dirs()) {
    if (std::error_code ignored; !std::filesystem::is_directory(dir, ignored))
      log::warning("data_dirs: " + config::escaped(dir) + " is not a folder");
  }
  if (line.check) {
    if (listen_plan.tls) {
      if (const auto warning = access::expiry_warning(access::load_tls(*listen_plan.tls)))
        log::warning(*warning);
    }
    describe(config.settings, control::LoadLimit(config.daemon.load_limit_percent()));
  } else {
    const std::string state_dir = line.state_dir.value_or(config.daemon.state_dir());
    serve(line, config, listen_plan,
          state_dir.empty() ? state::default_state_dir() : std::filesystem::absolute(state_dir), arguments);
  }
}

}  // namespace
}  // namespace sectord

int main(int argc, char** argv) {
  const auto parsed = sectord::parse_command_line(argc, argv);
  if (const int* exit_code = std::get_if<int>(&parsed)) return *exit_code;
  try {
    sectord::run(std::get<sectord::CommandLine>(parsed), argv);
    return 0;
  } catch (const std::exception& failure) {
    sectord::log::error(failure.what());
    return 1;
  }
}
