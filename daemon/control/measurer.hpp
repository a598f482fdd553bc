#pragma once

#include <thread>

#include "daemon/control/change.hpp"
#include "daemon/control/sweep_run.hpp"
#include "daemon/control/topic.hpp"

namespace sectord::control {

class Controller;

/// Runs one measurement at a time, and keeps the last one's result. Any change of the settings stops it. Any
/// thread may call it.
class Measurer final : private Listener<Snapshot> {
 public:
  /// Both are called on the measurement's thread.
  struct Client {
    SweepRun::Progress progress;
    std::function<void(const std::exception_ptr&)> ended;  ///< With nothing if the result is kept.
  };

  explicit Measurer(Controller& controller);
  ~Measurer() override;
  Measurer(const Measurer&) = delete;
  Measurer& operator=(const Measurer&) = delete;

  /// Does not wait. The measurement goes on for as long as the result lives. Throws std::invalid_argument, or
  /// Inaudible if another is running.
  [[nodiscard]] std::shared_ptr<void> start(v1::MeasureRequest request, const std::string& author,
                                            Client client);
  /// Returns when the programme is on its way back.
  void stop(const std::string& why);
  /// The same without waiting.
  void interrupt(const std::string& why);
  [[nodiscard]] bool running() const;

  /// Without `options`, it takes those last applied. Throws std::invalid_argument.
  [[nodiscard]] v1::Measurement result(const v1::RoomOptions* options) const;
  void note_applied(const v1::RoomOptions& options);
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  void on_event(const Snapshot& snapshot) override;
  void on_close() override;
  [[nodiscard]] config::Survey present_survey() const;
  void measure(SweepRun& run, const v1::MeasureRequest& request, const SweepRun::Progress& progress);

  Controller& controller_;
  mutable std::mutex mutex_;  // Guards the next four.
  std::shared_ptr<SweepRun> run_;
  config::Survey survey_;
  v1::RoomOptions applied_;
  std::jthread thread_;
  std::atomic<std::uint64_t> revision_ = 0;
};

}  // namespace sectord::control
