#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/plan/buses.hpp"
#include "core/plan/controls.hpp"
#include "core/plan/settings.hpp"

namespace sectord {

inline constexpr int kMinSampleRate = 16000;
inline constexpr int kMaxSampleRate = 192000;
inline constexpr double kShortCrossfadeS = 0.04;
inline constexpr double kLongestCrossfadeS = 600;

/// What a user may want to know about a design.
struct PlanSummary {
  int sample_rate = 0;
  int input_channels = 0;
  int output_channels = 0;
  int latency_frames = 0;                ///< From the engine's input to its output, whatever the period.
  std::vector<OrderRange> order_ranges;  ///< Rising in frequency; they end where the capsules take over.
  double capsules_from_hz = 0;           ///< Start of the extension above aliasing; 0 if there is none.
  std::vector<std::string> warnings;
  int ambix_channels = 0;                 ///< Those of orders that excluded capsules rule out are silent.
  std::vector<Vec3> sector_directions{};  ///< Of the sector outputs.
  int monitor_channels = 0;
  int input_order = 0;
  int spot_channels = 0;
  int beam_channels = 0;

  [[nodiscard]] PerBus<int> bus_channels() const {
    return {output_channels, ambix_channels, static_cast<int>(sector_directions.size()), monitor_channels,
            beam_channels};
  }
};

/// The immutable matrices and tables that a renderer runs.
struct Plan;

/// Allocates and takes tens of milliseconds. Throws std::invalid_argument if the settings cannot be rendered.
[[nodiscard]] std::shared_ptr<const Plan> design_plan(const RenderSettings& settings, int sample_rate);

[[nodiscard]] const PlanSummary& summary(const Plan& plan);

/// The same once its controls have moved.
[[nodiscard]] PlanSummary summary(const Plan& plan, const Controls& controls);

/// Whether the two can sound together for long. They comb if a channel's delay or polarity differs.
[[nodiscard]] bool are_in_step(const Plan& a, const Plan& b);

}  // namespace sectord
