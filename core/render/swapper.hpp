#pragma once

#include <atomic>
#include <memory>

#include "core/handover/crossfade.hpp"
#include "core/render/renderer.hpp"

namespace sectord {

/// Runs the current renderer, and replaces it without a gap: the new one is warmed on live input, crossfaded
/// in, and the old one handed back to be freed. One atomic state says which thread owns the second renderer.
class Swapper {
 public:
  explicit Swapper(std::unique_ptr<Renderer> first);

  /// Control thread, and only when `idle`.
  void offer(std::unique_ptr<Renderer> next);

  /// Control thread. Frees a retired renderer.
  [[nodiscard]] bool idle();

  /// Audio thread, before it gathers a hop: a new renderer may need more inputs.
  void accept_offer();

  /// Audio thread. Writes as many rows as there are channels in use, and returns those numbers.
  PerBus<int> process(const PerBus<simd::View>& outputs, simd::ConstView inputs, const NoiseHop& noise);

  /// Audio thread.
  [[nodiscard]] const Renderer& current() const { return *current_; }
  [[nodiscard]] int input_count() const;

 private:
  enum class State { kIdle, kOffered, kRetired };

  std::unique_ptr<Renderer> current_, other_;
  std::atomic<State> state_ = State::kIdle;
  Framing framing_;
  std::vector<Crossfade> fades_;
  bool swapping_ = false;
  int hops_done_ = 0;
};

}  // namespace sectord
