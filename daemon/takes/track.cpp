#include "daemon/takes/track.hpp"

#include <fmt/core.h>

namespace sectord::takes {

Track::Track(const std::filesystem::path& path, std::shared_ptr<audio::Tap> tap, int sample_rate,
             int latency_frames, std::string chunks)
    : path_(path),
      tap_(std::move(tap)),
      sample_rate_(sample_rate),
      first_(tap_->position()),
      block_(tap_->channels()),
      file_(path, {tap_->channels(), sample_rate},
            std::chrono::system_clock::now() -
                std::chrono::microseconds(1'000'000 * (tap_->offered() - first_ + latency_frames) /
                                          sample_rate),
            std::move(chunks)) {}

void Track::drain() {
  for (const std::int64_t end = tap_->offered(); tap_->position() < end;) {
    const auto [frames, is_lost] = tap_->read(block_.channels(), io::Block::kFrames);
    if (frames == 0) break;
    if (is_lost) {
      file_.mark(file_.frames(),
                 fmt::format("{:.2f} s lost: the disk stalled", static_cast<double>(frames) / sample_rate_));
      file_.write_silence(frames);
    } else {
      file_.write(block_.interleaved(static_cast<int>(frames)));
    }
  }
  file_.publish();
}

}  // namespace sectord::takes
