#pragma once

#include <chrono>
#include <map>
#include <optional>

#include "config/schema/keys.hpp"
#include "sectord/v1/status.pb.h"

namespace sectord::control {

inline constexpr double kLongestFadeS = 600;

/// Throws config::KeyError unless it is from 0 to kLongestFadeS.
void check_fade(double fade_s);

/// Where the numbers with the rule `moves` are on their way to the settings. Each key has a fade of its own,
/// so a change to one leaves the others running.
class Fader {
 public:
  using Clock = std::chrono::steady_clock;

  /// The keys that differ, and those that are `named`, go from where they are to `next` in `fade_s`. With a
  /// fade, what is unmuted comes up from silence. Without one, and unless their list is named, spots and
  /// beams go on fading but for the fields that differ.
  void change(const v1::Settings& present, const v1::Settings& next, const config::Keys& named, double fade_s,
              Clock::time_point now);

  /// What such a change starts from: `present`, with the keys that it takes over where they are.
  [[nodiscard]] v1::Settings origin(const v1::Settings& present, const v1::Settings& next,
                                    const config::Keys& named, Clock::time_point now) const;

  /// `settings` with the moving numbers where they are.
  [[nodiscard]] v1::Settings sounding(const v1::Settings& settings, Clock::time_point now) const;
  [[nodiscard]] std::optional<v1::Fade> report(const v1::Settings& settings, Clock::time_point now) const;

  [[nodiscard]] bool moving() const { return !moves_.empty(); }
  void forget_finished(Clock::time_point now);

 private:
  struct Span {
    Clock::time_point start{};
    double total_s = 0;

    [[nodiscard]] double remaining_s(Clock::time_point now) const;
  };

  struct Move {
    v1::Settings from;  // Holds only its key.
    Span span;
  };

  [[nodiscard]] config::Keys taken_over(const v1::Settings& present, const v1::Settings& next,
                                        const config::Keys& named) const;
  bool goes_on_beside_edits(const std::string& key, const v1::Settings& present, const v1::Settings& next);

  std::map<std::string, Move> moves_;
  Span crossfade_;  // Of the keys that cannot move.
};

}  // namespace sectord::control
