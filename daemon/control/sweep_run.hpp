#pragma once

#include <functional>
#include <mutex>

#include "daemon/audio/session.hpp"
#include "daemon/control/sweep_plan.hpp"

namespace sectord::control {

/// A measurement was stopped, or could not go on.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One pass of sweeps through a playing engine, with the programme faded out.
class SweepRun {
 public:
  using Progress = std::function<void(const v1::MeasureResponse&)>;

  /// Takes as long as the sweeps. Throws Interrupted.
  [[nodiscard]] std::vector<measurement::Finding> measure(audio::Session& session,
                                                          const RenderSettings& settings,
                                                          const SweepPlan& plan, const Progress& progress);

  /// Silences the sweep at once. Any thread may call it, also before `measure`, and it does not wait.
  void stop(const std::string& why);

 private:
  [[nodiscard]] measurement::Capture play(audio::Session& session, const std::shared_ptr<Stimulus>& stimulus);
  void throw_if_stopped();

  std::mutex mutex_;
  std::string why_stopped_;
  std::weak_ptr<Stimulus> playing_;
};

}  // namespace sectord::control
