#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "core/health/comparison.hpp"
#include "core/health/meters.hpp"
#include "core/health/patching.hpp"

namespace sectord {

enum class CapsuleState {
  kUnknown,  ///< There has been no sound to judge it by.
  kOk,
  kDead,
  kMismatched,
  kInverted,
};

[[nodiscard]] constexpr bool is_fault(CapsuleState state) {
  return state != CapsuleState::kUnknown && state != CapsuleState::kOk;
}

/// How a capsule is dead, if it still gives something.
enum class Symptom { kNone, kHiss, kDropouts };

struct CapsuleHealth {
  CapsuleState state = CapsuleState::kUnknown;
  double deviation_db = 0;  ///< From what the others predict, after its trim.
  bool clipping = false;
  Symptom symptom = Symptom::kNone;
  bool rumbling = false;    ///< It has loud bass of its own, as from wind. That is no fault.
  bool mispatched = false;  ///< Its channel seems to carry another capsule. That is no fault either.
};

struct ArrayHealth {
  std::vector<CapsuleHealth> capsules{};
  bool no_signal = false;  ///< Every channel is digital silence, and no capsule is judged.
  bool settled = true;     ///< False while a further capsule is about to be found faulty.
};

/// Judges an array's capsules from the engine's meter frames, about twice a second. A state changes after
/// four like verdicts in a row; sound that says nothing about a capsule leaves it as it is.
/// Allocates, so it is not for the audio thread.
class HealthMonitor {
 public:
  explicit HealthMonitor(Array array);

  /// By capsule; missing ones are 0.
  void set_trims(std::vector<double> trims_db);
  /// Frames of another input are ignored.
  void add(const MeterFrame& frame);
  /// Drops every verdict.
  void forget();

  [[nodiscard]] const Array& array() const { return array_; }
  [[nodiscard]] const ArrayHealth& health() const { return health_; }

 private:
  /// One capsule's figures since the last verdict.
  struct Window {
    double peak = 0;
    double mean_square = 0;
    double least_mean_square = std::numeric_limits<double>::infinity();  ///< Of a frame.
    int clipped_frames = 0;
  };
  struct History {
    CapsuleState verdict = CapsuleState::kUnknown;
    int repeats = 0;
    int clip_hold = 0;
    bool died_silent = false;
    int gap_frames = 0;
    int dropouts = 0;
    int dropout_hold = 0;
    int rumble = 0;  ///< Rises in a window with rumble, and falls in one without.
  };

  void judge_window();
  void count_dropouts(const MeterFrame& frame);
  /// Removes offsets and applies the trims. Returns whether the bass can be trusted.
  [[nodiscard]] bool prepare_bass();
  void judge_patch();
  /// `usual_mean_square` is that of the array's louder side, after the trims.
  [[nodiscard]] bool hisses(int capsule, const Comparison& comparison, double usual_mean_square) const;
  void note_passing_troubles(int capsule, bool rumbles);
  void judge_capsule(int capsule, const std::optional<Comparison>& comparison, double usual_mean_square);
  void vote(int capsule, CapsuleState verdict, Symptom symptom = Symptom::kNone);

  Array array_;
  std::vector<double> trims_db_;
  RealMatrix bass_;
  std::vector<Window> windows_;
  std::vector<History> histories_;
  PatchWatch patch_;
  int frames_ = 0;
  int silent_windows_ = 0;
  ArrayHealth health_;
};

}  // namespace sectord
