#pragma once

#include <array>
#include <deque>

#include "daemon/osc/orders.hpp"

namespace sectord::osc {

/// The steps that wait for the service, and the order in which they go to it. Each lane has one call under
/// way at most. Mutes and cuts overtake all else, and what they have overtaken cannot undo them.
class Backlog {
 public:
  enum Lane { kMutes, kCuts, kRest, kLaneCount };

  enum class Outcome {
    kMade,
    kAgain,    ///< Nothing was wrong with it but the moment.
    kRefused,  ///< If it was merged from several steps, each is then tried by itself.
  };

  struct Batch {
    Step step;
    std::string sender;  ///< Or several.
    bool merged = false;
  };

  /// `present` is the settings as last seen. Returns false if there is no room, which a mute or cut always
  /// has.
  [[nodiscard]] bool add(const Step& step, const std::string& sender, const v1::Settings& present);

  /// Merges the lane's first steps for one call. Returns false if none waits, or if it is not the lane's
  /// turn.
  [[nodiscard]] bool begin(Lane lane);
  /// What `begin` has merged, with any mutes and cuts that have overtaken it since.
  [[nodiscard]] Batch batch(Lane lane) const;
  void end(Lane lane, Outcome outcome);

  /// Whether a mute or cut has changed the batch of kRest since the last time that this was asked.
  [[nodiscard]] bool take_overtaken() { return std::exchange(overtaken_, false); }
  /// Whether the next of kRest repeats a cut that its last call may have undone.
  [[nodiscard]] bool has_repair() const;

  /// Steps count from 1.
  [[nodiscard]] std::uint64_t added() const { return added_; }
  [[nodiscard]] bool has_ended_all_up_to(std::uint64_t number) const;

 private:
  struct Entry {
    Step step;
    std::string sender;
    std::uint64_t number = 0;
    std::size_t likeness = 0;  ///< The same for steps that differ only in their values.
    bool alone = false;
    bool repair = false;
    std::vector<Edit> repeat_after{};
  };

  struct Queue {
    std::deque<Entry> waiting, begun;

    [[nodiscard]] std::uint64_t oldest() const;
  };

  [[nodiscard]] bool is_idle() const;
  [[nodiscard]] bool can_overtake(const Edit& edit, const v1::Settings& present) const;
  void overtake(const Edit& edit, const std::string& sender);
  [[nodiscard]] bool line_up(const Step& step, const std::string& sender);

  std::array<Queue, kLaneCount> lanes_;
  std::uint64_t added_ = 0;
  bool overtaken_ = false;
};

}  // namespace sectord::osc
