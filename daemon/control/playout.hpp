#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/plan/plan.hpp"
#include "core/render/load.hpp"
#include "daemon/audio/session.hpp"
#include "daemon/control/load_limit.hpp"
#include "daemon/control/stall_recovery.hpp"
#include "daemon/control/telemetry.hpp"
#include "daemon/control/ticker.hpp"
#include "daemon/control/warning_list.hpp"

namespace sectord::control {

/// The sample rate that settings are checked at until JACK tells its own.
inline constexpr int kAssumedSampleRate = 48000;

struct PlayoutStatus {
  audio::JackStatus jack;
  PlanSummary plan;  ///< Its warnings include that of a high load.
  double estimated_load = 0;
};

/// Keeps the settings sounding in whatever JACK server there is: waits for one, joins it, and starts over
/// when it goes. Any thread may call it.
class Playout {
 public:
  /// A designed renderer on its way in. Only one exists at a time, and the sample rate holds while it does.
  class Rebuild {
   public:
    [[nodiscard]] const RenderSettings& settings() const { return settings_; }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

   private:
    friend Playout;
    std::unique_lock<std::mutex> turn_;
    RenderSettings settings_;
    std::shared_ptr<const Plan> plan_;
    BlendCosts cost_;
    std::vector<std::string> warnings_;
    std::optional<std::string> swap_warning_;
  };

  /// Tries JACK once before it returns, unless that takes long. Throws std::invalid_argument if `render`
  /// cannot be rendered. `limit` refuses only later changes.
  Playout(RenderSettings render, const OutputSettings& output, audio::JackOptions options, LoadLimit limit);
  ~Playout();
  Playout(const Playout&) = delete;
  Playout& operator=(const Playout&) = delete;

  /// Waits for earlier rebuilds to be destroyed, and starts from what plays then.
  [[nodiscard]] Rebuild begin_rebuild();
  /// Changes nothing yet. Throws std::invalid_argument, TooHeavy, or audio::JackError once stopping.
  void design(Rebuild& rebuild, const RenderSettings& settings) const;
  /// Throws audio::JackError if JACK cannot give the ports that the design needs.
  void add_ports(const Rebuild& rebuild) const;
  /// Swaps `rebuild` in unless it is null, over `crossfade_s` or else in the usual short time. Sets `output`,
  /// and moves the controls to those in `sounding`, which needs no rebuild against the newest plan. Another
  /// `feed` takes a swap too. Waits for nothing.
  void change(const Rebuild* rebuild, const RenderSettings& sounding, const OutputSettings& output,
              std::shared_ptr<Feed> feed, double crossfade_s);

  /// Returns false, without waiting longer, if JACK is absent or runs no cycles.
  bool wait_until_audible();

  /// Waits for nothing.
  void set_patch(audio::Patch patch);
  /// Makes the patch's connections now if JACK answers, and warns of those that are still open.
  [[nodiscard]] std::vector<std::string> wait_for_patch() const;
  /// Empty without JACK. Throws audio::JackError if it does not answer.
  [[nodiscard]] audio::PortListing list_ports() const;

  /// Returns when it has taken the place of any other. Throws audio::JackError if it has channels to play on
  /// and JACK is not running. Gives a warning if any of them are connected to nothing.
  std::string play_noise(const TestNoise& noise);

  /// Throws audio::JackError, which names the `purpose`, unless JACK is running.
  [[nodiscard]] std::shared_ptr<audio::Session> running_session(const std::string& purpose) const;
  /// Null without one.
  [[nodiscard]] std::shared_ptr<audio::Session> session() const;
  [[nodiscard]] std::shared_ptr<Feed> feed() const;
  [[nodiscard]] const std::string& client_name() const { return options_.client_name; }

  /// Ends the silence of JackOptions::start_held.
  void let_sound();
  /// Whether only a new process can bring the sound back.
  [[nodiscard]] bool needs_restart() const { return needs_restart_; }

  /// Fades out for good, and releases all who wait for JACK.
  void stop();

  [[nodiscard]] PlayoutStatus status() const;
  /// The warnings that the status would give of the present plan with other controls.
  [[nodiscard]] std::vector<std::string> plan_warnings(const Controls& controls) const;
  [[nodiscard]] audio::Connections connections() const;
  [[nodiscard]] Telemetry& telemetry() { return telemetry_; }

 private:
  void weigh(Rebuild& rebuild) const;
  [[nodiscard]] PlanSummary summary_with_load(const Plan& plan, const BlendCosts& cost,
                                              const Controls& controls, int period_frames) const;
  void supervise();
  void join_jack();
  void leave_jack(const std::string& why);
  void recover();
  void log_news();

  const audio::JackOptions options_;
  const LoadLimit limit_;
  const std::shared_ptr<audio::PatchMemory> patch_memory_;
  audio::JackThread jack_;
  Telemetry telemetry_;
  std::atomic<bool> stopping_ = false;
  std::atomic<bool> tried_jack_ = false, refused_ = false, needs_restart_ = false;

  std::mutex turn_mutex_;  // Taken before `mutex_`.
  RenderSettings render_;  // Guarded by `turn_mutex_`.

  mutable std::mutex mutex_;  // Guards the next eight; never held while designing or waiting.
  std::shared_ptr<const Plan> plan_;
  BlendCosts cost_;
  audio::Levels levels_;
  std::shared_ptr<Feed> feed_;
  std::vector<int> channels_;
  bool held_;
  std::shared_ptr<audio::Session> session_;
  std::string why_no_session_ = "it is joining the server";

  StallRecovery recovery_;
  WarningList logged_warnings_;
  std::uint64_t logged_xruns_ = 0;
  std::chrono::steady_clock::time_point next_xrun_line_;
  std::optional<Ticker> supervisor_;
  std::optional<Ticker> watcher_;  // Apart from the supervisor, which JACK can keep waiting.
  std::optional<Ticker> pump_;
};

}  // namespace sectord::control
