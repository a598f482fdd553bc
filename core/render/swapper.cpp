#include "core/render/swapper.hpp"

#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// After its first sound has come through, for the averages and the decorrelator to fill.
constexpr double kWarmMs = 40;
constexpr double kFadeMs = 40;

}  // namespace

Swapper::Swapper(std::unique_ptr<Renderer> first)
    : current_(std::move(first)),
      framing_(current_->plan().framing),
      fades_(kBusCount, Crossfade(framing_.hop)) {}

void Swapper::offer(std::unique_ptr<Renderer> next) {
  other_ = std::move(next);
  state_.store(State::kOffered, std::memory_order_release);
}

bool Swapper::idle() {
  const State state = state_.load(std::memory_order_acquire);
  if (state == State::kRetired) {
    other_.reset();
    state_.store(State::kIdle, std::memory_order_relaxed);
  }
  return state != State::kOffered;
}

void Swapper::accept_offer() { swapping_ = state_.load(std::memory_order_acquire) == State::kOffered; }

int Swapper::input_count() const {
  return std::max(current_->plan().summary.input_channels,
                  swapping_ ? other_->plan().summary.input_channels : 0);
}

PerBus<int> Swapper::process(const PerBus<simd::View>& outputs, simd::ConstView inputs,
                             const NoiseHop& noise) {
  if (swapping_ && hops_done_ == 0) other_->adopt(*current_);
  const PerBus<simd::ConstView> from = current_->process(inputs, noise);
  const PerBus<simd::ConstView> to = swapping_ ? other_->process(inputs, noise) : from;
  const int warm_hop = swapping_ ? hops_done_++ - other_->plan().filling_hops : 0;
  const int fade_hop = warm_hop - framing_.hops_in(kWarmMs);
  PerBus<int> counts{};
  for (int bus = 0; bus < kBusCount; ++bus) {
    counts[bus] = fade_hop < 0 ? from[bus].rows : std::max(from[bus].rows, to[bus].rows);
    if (fade_hop >= 0) {
      fades_[bus].fade(outputs[bus], from[bus], to[bus], fade_hop, framing_.hops_in(kFadeMs));
      continue;
    }
    simd::scale(outputs[bus].slice(0, counts[bus]), 1, from[bus]);
    if (warm_hop > 0) fades_[bus].compare(from[bus], to[bus]);
  }
  if (fade_hop + 1 == framing_.hops_in(kFadeMs)) {
    std::swap(current_, other_);
    swapping_ = false;
    hops_done_ = 0;
    for (Crossfade& fade : fades_) fade.reset();
    state_.store(State::kRetired, std::memory_order_release);
  }
  return counts;
}

}  // namespace sectord
