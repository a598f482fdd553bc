#include "core/render/swapper.hpp"

#include <utility>

#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// After its first sound has come through, for the averages and the decorrelator to fill.
constexpr double kWarmMs = 40;

}  // namespace

Swapper::Swapper(std::unique_ptr<Renderer> first, std::shared_ptr<Feed> feed)
    : framing_(first->plan().framing),
      newest_plan_(&first->plan()),
      newest_feed_(feed.get()),
      running_{layers_.data()} {
  for (Layer& layer : layers_) {
    layer.fades.assign(kBusCount, Crossfade(framing_));
    layer.fed = simd::Matrix(kInputRows, framing_.hop);
  }
  layers_[0].feed = std::move(feed);
  layers_[0].renderer = std::move(first);
  layers_[0].state = State::kRunning;
}

void Swapper::offer(std::unique_ptr<Renderer> next, std::shared_ptr<Feed> feed, double crossfade_s) {
  Layer& layer = *std::ranges::find_if(layers_, [](const Layer& other) { return !other.renderer; });
  newest_plan_ = &next->plan();
  layer.renderer = std::move(next);
  for (Crossfade& fade : layer.fades) fade.reset();
  layer.is_long = crossfade_s > 0;
  layer.warm_hops_left = newest_plan_->filling_hops + framing_.hops_in(kWarmMs);
  // A new feed fades in with its first sound, so that none of it is spent on warming up.
  if (std::exchange(newest_feed_, feed.get()) != feed.get() && feed)
    layer.warm_hops_left = newest_plan_->summary.latency_frames / framing_.hop - 1;
  layer.feed = std::move(feed);
  layer.position = 0;
  layer.step = 1.0 / framing_.hops_in(1000 * std::max(crossfade_s, kShortCrossfadeS));
  crowded_ = false;
  arriving_ = true;
  layer.state.store(State::kOffered, std::memory_order_release);
}

bool Swapper::idle() {
  const bool arriving = arriving_;
  for (Layer& layer : layers_) {
    if (layer.state.load(std::memory_order_acquire) != State::kRetired) continue;
    layer.renderer.reset();
    layer.feed.reset();
    layer.state.store(State::kFree, std::memory_order_relaxed);
  }
  return !arriving;
}

bool Swapper::has_room() {
  if (!idle()) return false;
  const bool full =
      std::ranges::all_of(layers_, [](const Layer& layer) { return layer.renderer != nullptr; });
  crowded_ = full;
  return !full;
}

int Swapper::move(const Controls& controls) {
  int hops = 0;
  for (const Layer& layer : layers_) {
    if (layer.renderer) hops = std::max(hops, layer.renderer->move(controls));
  }
  return hops;
}

void Swapper::accept_offer() {
  for (Layer& layer : layers_) {
    if (layer.state.load(std::memory_order_acquire) != State::kOffered) continue;
    layer.state.store(State::kRunning, std::memory_order_relaxed);
    const Layer& last = *running_[running_count_ - 1];
    last.feed == layer.feed ? layer.renderer->adopt(*last.renderer)
                            : layer.renderer->tracker().number_after(last.renderer->tracker());
    running_[running_count_++] = &layer;
  }
}

const Swapper::Layer& Swapper::current_layer() const {
  int newest = running_count_ - 1;
  while (newest > 0 && running_[newest]->position == 0) --newest;
  return *running_[newest];
}

simd::ConstView Swapper::take_inputs(simd::ConstView inputs) {
  const std::span running = std::span(running_).first(running_count_);
  for (Layer* layer : running) {
    const Layer* first = *std::ranges::find(running, layer->feed, &Layer::feed);
    if (layer->feed && first == layer) layer->feed->pull(layer->fed, framing_);
    layer->inputs = layer->feed ? first->fed.view() : inputs;
  }
  return current_layer().inputs;
}

int Swapper::input_count() const {
  int count = 0;
  for (const Layer* layer : std::span(running_).first(running_count_))
    count = std::max(count, layer->renderer->plan().summary.input_channels);
  return count;
}

void Swapper::steer_middle() {
  if (hurrying_ || running_[2]->warm_hops_left > 0) return;
  Layer& middle = *running_[1];
  hurrying_ = crowded_;
  // The quieter of the two oldest goes.
  middle.step =
      hurrying_ ? (middle.position < 0.5 ? -0.5 : 0.5) / framing_.hops_in(1000 * kShortCrossfadeS) : 0;
}

void Swapper::lay_over(Layer& layer, const PerBus<simd::View>& outputs, PerBus<int>& counts,
                       const PerBus<simd::ConstView>& own) const {
  if (layer.warm_hops_left > 0) {
    const bool is_filled = layer.warm_hops_left-- < framing_.hops_in(kWarmMs);
    for (int bus = 0; is_filled && bus < kBusCount; ++bus)
      layer.fades[bus].compare(outputs[bus].slice(0, counts[bus]), own[bus]);
    return;
  }
  const double from = layer.position;
  // Rounding must not leave a last sliver of the way.
  layer.position = from + layer.step > 1 - 1e-9 ? 1 : std::max(from + layer.step, 0.0);
  for (int bus = 0; bus < kBusCount; ++bus) {
    const simd::ConstView older = outputs[bus].slice(0, counts[bus]);
    counts[bus] = std::max(counts[bus], own[bus].rows);
    if (counts[bus] == 0) continue;
    if (layer.is_long) layer.fades[bus].keep_comparing(older, own[bus]);
    layer.fades[bus].fade(outputs[bus], older, own[bus], from, layer.position);
  }
}

void Swapper::retire(int first, int count) {
  for (int i = first; i < first + count; ++i)
    running_[i]->state.store(State::kRetired, std::memory_order_release);
  std::shift_left(running_.begin() + first, running_.end(), count);
  running_count_ -= count;
  hurrying_ = false;
}

void Swapper::retire_silent() {
  if (running_count_ == kMostRenderers && hurrying_ && running_[1]->position == 0) retire(1, 1);
  for (int i = running_count_ - 1; i > 0; --i) {
    if (running_[i]->position == 1) return retire(0, i);
  }
}

PerBus<int> Swapper::process(const PerBus<simd::View>& outputs, const NoiseHop& noise, const Turn& head) {
  const PerBus<simd::ConstView> oldest = running_[0]->renderer->process(running_[0]->inputs, noise, head);
  PerBus<int> counts{};
  for (int bus = 0; bus < kBusCount; ++bus) {
    counts[bus] = oldest[bus].rows;
    simd::scale(outputs[bus].slice(0, counts[bus]), 1, oldest[bus]);
  }
  if (running_count_ == 1) return counts;

  if (running_count_ == kMostRenderers) steer_middle();
  const Layer& newest = *running_[running_count_ - 1];
  const bool begins = newest.warm_hops_left == 0 && newest.position == 0;
  for (Layer* layer : std::span(running_).first(running_count_).subspan(1))
    lay_over(*layer, outputs, counts, layer->renderer->process(layer->inputs, noise, head));
  const bool has_arrived = newest.is_long ? begins : newest.position == 1;
  retire_silent();
  if (has_arrived) arriving_ = false;
  return counts;
}

}  // namespace sectord
