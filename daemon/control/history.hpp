#pragma once

#include <chrono>
#include <mutex>

#include "daemon/control/change.hpp"
#include "sectord/v1/history.pb.h"
#include "sectord/v1/status.pb.h"

namespace sectord::control {

/// The steps to undo and redo, and the present scene. Mutes and solos are no part of it. Any thread may call
/// it.
class History {
 public:
  using Clock = std::chrono::steady_clock;

  static constexpr int kMostSteps = 100;

  explicit History(v1::StoredHistory stored = {}) : stored_(std::move(stored)) {}

  /// What an undo or a redo makes of `present`, unchecked, and its step's name. Throws NothingLeft.
  [[nodiscard]] std::pair<v1::Settings, std::string> stepped(Step step, const v1::Settings& present) const;

  /// Takes note of a change that has been made. Those of one drag become one step.
  void record(const Change& change, const v1::Settings& before, const v1::Settings& after,
              Clock::time_point now);

  [[nodiscard]] std::string scene() const;
  /// In the steps too.
  void replace_scene(const std::string& name, const std::string& by);

  /// Fills in the scene, and all about undo and redo.
  void report(v1::ShowStatus& status) const;

  /// Rises whenever `stored` differs.
  [[nodiscard]] std::uint64_t edits() const;
  [[nodiscard]] v1::StoredHistory stored() const;

 private:
  /// The last new change.
  struct Latest {
    std::string author, gesture;
    config::Keys keys;
    Clock::time_point time;
  };

  [[nodiscard]] bool continues_drag(const Change& change, const config::Keys& keys,
                                    Clock::time_point now) const;
  void add(const Change& change, v1::Settings before, const v1::Settings& after, Clock::time_point now);
  void take(Step step);

  mutable std::mutex mutex_;
  v1::StoredHistory stored_;
  std::uint64_t edits_ = 0;
  std::optional<Latest> latest_;  // Only while its step is the last to undo, and may grow.
};

}  // namespace sectord::control
