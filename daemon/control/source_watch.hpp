#pragma once

#include <map>
#include <optional>

#include "daemon/control/telemetry.hpp"
#include "daemon/control/ticker.hpp"

namespace sectord::control {

class Controller;

/// Removes the gains of sources that are lost, and all when the ids begin anew, as any client would.
class SourceWatch final : private Listener<Timed<AnalysisFrame>> {
 public:
  explicit SourceWatch(Controller& controller);
  ~SourceWatch() override;
  SourceWatch(const SourceWatch&) = delete;
  SourceWatch& operator=(const SourceWatch&) = delete;

 private:
  void on_event(const Timed<AnalysisFrame>& analysis) override;
  void on_close() override {}
  void tick();

  Controller& controller_;
  std::mutex mutex_;                 // Guards the next three.
  std::map<int, double> seen_at_s_;  // Of the sources that are there, or are still fading back.
  double time_s_ = 0;
  bool has_begun_anew_ = true;
  std::optional<Ticker> ticker_;
};

}  // namespace sectord::control
