#pragma once

#include <algorithm>

#include "clients/tool/signal/sound.hpp"
#include "core/scene/simulator.hpp"

namespace sectord::tool {

class SceneStream final : public Stream {
 public:
  /// Endless without `frames`.
  SceneStream(const scene::Scene& scene, std::optional<std::int64_t> frames)
      : shape_{channel_count(scene.receiver), scene.sample_rate, frames}, simulator_(scene) {}

  [[nodiscard]] Shape shape() const override { return shape_; }

  int read(std::span<float* const> channels, int frames) override {
    if (shape_.frames) frames = static_cast<int>(std::min<std::int64_t>(frames, *shape_.frames - done_));
    simulator_.process(channels, frames);
    done_ += frames;
    return frames;
  }

 private:
  Shape shape_;
  scene::Simulator simulator_;
  std::int64_t done_ = 0;
};

}  // namespace sectord::tool
