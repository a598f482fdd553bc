#include "daemon/control/sweep_run.hpp"

#include <thread>

namespace sectord::control {

using measurement::Finding;

void SweepRun::stop(const std::string& why) {
  const std::lock_guard lock(mutex_);
  if (why_stopped_.empty()) why_stopped_ = why;
  if (const auto stimulus = playing_.lock()) stimulus->cancelled = true;
}

void SweepRun::throw_if_stopped() {
  const std::lock_guard lock(mutex_);
  if (!why_stopped_.empty()) throw Interrupted("the measurement has ended early, as " + why_stopped_);
}

measurement::Capture SweepRun::play(audio::Session& session, const std::shared_ptr<Stimulus>& stimulus) {
  std::unique_lock lock(mutex_);
  playing_ = stimulus;
  lock.unlock();
  throw_if_stopped();
  const std::uint64_t xruns = session.status().xruns;
  session.changes().measure({true, stimulus});
  while (!stimulus->ended) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    if (session.state() == audio::JackState::kRunning) continue;
    stop("JACK has stopped");
    throw_if_stopped();
  }
  // The engine keeps the stimulus for a while, and need not keep its memory.
  measurement::Capture capture{std::move(stimulus->heard), session.status().xruns != xruns};
  throw_if_stopped();
  return capture;
}

std::vector<Finding> SweepRun::measure(audio::Session& session, const RenderSettings& settings,
                                       const SweepPlan& plan, const Progress& progress) {
  const measurement::Pickup pickup(settings, session.sample_rate());
  const std::vector<int> unconnected = session.status().unconnected_outputs;
  std::vector<Finding> findings;
  const auto report = [&](int channel, double level_db) {
    v1::MeasureResponse news;
    news.set_channel(channel);
    news.set_level_db(std::round(level_db));
    news.set_channel_count(static_cast<int>(plan.paths.size()));
    std::vector<Finding> so_far = findings;
    measurement::relate(so_far);
    for (const Finding& finding : so_far) *news.add_speakers() = config::to_message(finding);
    progress(news);
  };
  const auto play_signal = [&](int channel, std::vector<float> signal, double level_db) {
    report(channel, level_db);
    for (float& sample : signal) sample *= static_cast<float>(db_to_gain(-plan.master_db));
    const auto stimulus = std::make_shared<Stimulus>();
    stimulus->channel = channel;
    stimulus->tuned = plan.tuned;
    stimulus->heard.assign(channel_count(settings.input), std::vector<float>(signal.size()));
    stimulus->samples = std::move(signal);
    return play(session, stimulus);
  };

  const std::shared_ptr<void> programme_returns(nullptr,
                                                [&session](void*) { session.changes().measure({}); });
  measurement::Procedure procedure(pickup, play_signal, plan.longest_delay_s);
  for (const measurement::Path& path : plan.paths) {
    const bool is_open = std::ranges::count(unconnected, path.channel) > 0;
    findings.push_back(is_open ? Finding{{}, path.channel, measurement::Problem::kUnconnected}
                               : procedure.measure(path));
  }
  if (!procedure.kept_time()) stop("an xrun has changed the sound card's delay; use a longer JACK period");
  throw_if_stopped();
  report(0, kSilenceDb);
  measurement::relate(findings);
  return findings;
}

}  // namespace sectord::control
