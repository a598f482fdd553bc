#pragma once

#include <memory>
#include <span>
#include <vector>

struct soxr;

namespace sectord::io {

/// Changes a stream's sample rate with libsoxr, without delay. All channels stay in step.
class Resampler {
 public:
  Resampler(int channels, int from_rate, int to_rate);

  /// What is due so far. With no frames it gives the rest, and is then spent. Valid until the next call.
  [[nodiscard]] std::span<const float* const> process(std::span<const float* const> channels, int& frames);

 private:
  std::unique_ptr<soxr, void (*)(soxr*)> state_;  // Null at equal rates.
  double ratio_;
  std::vector<std::vector<float>> outputs_;
  std::vector<float*> places_;
};

}  // namespace sectord::io
