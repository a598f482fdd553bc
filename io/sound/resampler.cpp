#include "io/sound/resampler.hpp"

#include <soxr.h>

#include "io/text/fail.hpp"

namespace sectord::io {

Resampler::Resampler(int channels, int from_rate, int to_rate)
    : state_(nullptr, soxr_delete),
      ratio_(static_cast<double>(to_rate) / from_rate),
      outputs_(channels),
      places_(channels) {
  if (from_rate == to_rate) return;
  const soxr_io_spec_t planar = soxr_io_spec(SOXR_FLOAT32_S, SOXR_FLOAT32_S);
  soxr_error_t error = nullptr;
  state_.reset(soxr_create(from_rate, to_rate, channels, &error, &planar, nullptr, nullptr));
  if (error != nullptr) fail("cannot resample from {} to {} Hz: {}", from_rate, to_rate, error);
}

std::span<const float* const> Resampler::process(std::span<const float* const> channels, int& frames) {
  if (!state_) return channels;
  const auto most = static_cast<std::size_t>(frames * ratio_ + soxr_delay(state_.get())) + 16;
  for (std::size_t c = 0; c < outputs_.size(); ++c) {
    outputs_[c].resize(most);
    places_[c] = outputs_[c].data();
  }
  std::size_t made = 0;
  if (const soxr_error_t error = soxr_process(state_.get(), frames > 0 ? channels.data() : nullptr, frames,
                                              nullptr, places_.data(), most, &made))
    fail("cannot resample: {}", error);
  frames = static_cast<int>(made);
  return places_;
}

}  // namespace sectord::io
