#pragma once

#include <array>
#include <atomic>
#include <memory>

#include "core/handover/crossfade.hpp"
#include "core/handover/feed.hpp"
#include "core/render/renderer.hpp"

namespace sectord {

/// Runs the renderers, and replaces them without a gap: a new one is warmed on live input, crossfaded in, and
/// the old ones handed back to be freed. A newer one fades in over the mix that sounds, which then stands
/// still. An atomic state for each renderer says which thread owns it.
class Swapper {
 public:
  /// A renderer with a feed plays that, and not the inputs.
  Swapper(std::unique_ptr<Renderer> first, std::shared_ptr<Feed> feed);

  /// Control thread, like the next four. Only when `has_room`; 0 s is the short crossfade.
  void offer(std::unique_ptr<Renderer> next, std::shared_ptr<Feed> feed, double crossfade_s);

  /// Whether the last offer has been faded in, or its long crossfade has begun. Frees retired renderers.
  [[nodiscard]] bool idle();

  /// Whether it is idle and can take another. If there are too many, it hurries one out.
  [[nodiscard]] bool has_room();

  /// As ControlFeed's, for every renderer.
  int move(const Controls& controls);

  [[nodiscard]] const Plan& newest_plan() const { return *newest_plan_; }

  /// Audio thread, before it gathers a hop: a new renderer may need more inputs.
  void accept_offer();

  /// Audio thread, once for each hop. Returns what the current renderer is to hear.
  simd::ConstView take_inputs(simd::ConstView inputs);

  /// Audio thread, after that. Writes as many rows as there are channels in use, and returns those numbers.
  PerBus<int> process(const PerBus<simd::View>& outputs, const NoiseHop& noise, const Turn& head);

  /// Audio thread. The newest that can be heard.
  [[nodiscard]] const Renderer& current() const { return *current_layer().renderer; }
  [[nodiscard]] int input_count() const;

 private:
  static constexpr int kMostRenderers = 3;

  enum class State { kFree, kOffered, kRunning, kRetired };

  /// A renderer, and its crossfade over all that are older.
  struct Layer {
    std::unique_ptr<Renderer> renderer;
    std::shared_ptr<Feed> feed;
    simd::Matrix fed;
    simd::ConstView inputs;
    std::atomic<State> state = State::kFree;
    std::vector<Crossfade> fades;
    bool is_long = false;
    int warm_hops_left = 0;
    double position = 0;  ///< From 0 to 1.
    double step = 0;      ///< Of the position, each hop.
  };

  [[nodiscard]] const Layer& current_layer() const;
  void steer_middle();
  void lay_over(Layer& layer, const PerBus<simd::View>& outputs, PerBus<int>& counts,
                const PerBus<simd::ConstView>& own) const;
  void retire(int first, int count);
  void retire_silent();

  Framing framing_;
  std::array<Layer, kMostRenderers> layers_;
  const Plan* newest_plan_;
  const Feed* newest_feed_;
  std::atomic<bool> arriving_ = false;
  std::atomic<bool> crowded_ = false;

  std::array<Layer*, kMostRenderers> running_{};  ///< The audio thread's, from the oldest.
  int running_count_ = 1;
  bool hurrying_ = false;
};

}  // namespace sectord
