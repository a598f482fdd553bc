#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/output_options.hpp"
#include "clients/tool/cli/sweep_channels.hpp"
#include "core/math/decibels.hpp"
#include "core/measurement/sweep.hpp"
#include "core/plan/plan.hpp"

namespace sectord::tool {
namespace {

using measurement::Schedule;

class SweepStream final : public Stream {
 public:
  SweepStream(std::vector<int> channels, int sample_rate)
      : channels_(std::move(channels)),
        schedule_{static_cast<int>(channels_.size())},
        shape_{std::ranges::max(channels_), sample_rate, std::lround(schedule_.length_s() * sample_rate)},
        sweep_(measurement::sweep(sample_rate)) {}

  [[nodiscard]] Shape shape() const override { return shape_; }

  int read(std::span<float* const> channels, int frames) override {
    frames = static_cast<int>(std::min<std::int64_t>(frames, shape_.frames.value_or(0) - position_));
    for (float* channel : channels) std::fill_n(channel, frames, 0.0F);
    const auto gain = static_cast<float>(db_to_gain(Schedule::kLevelDb));
    for (int slot = 0; slot < schedule_.slots(); ++slot) {
      const std::int64_t start =
          std::lround((Schedule::kLeadS + slot * Schedule::kSlotS) * shape_.sample_rate);
      float* channel = channels[channels_[schedule_.place_in(slot)] - 1];
      for (std::int64_t t = std::max(start, position_);
           t < std::min(start + std::ssize(sweep_), position_ + frames); ++t)
        channel[t - position_] = gain * sweep_[t - start];
    }
    position_ += frames;
    return frames;
  }

 private:
  std::vector<int> channels_;
  Schedule schedule_;
  Shape shape_;
  std::vector<float> sweep_;
  std::int64_t position_ = 0;
};

class Sweeps final : public Command {
 public:
  void declare(Options& options) override {
    options.required("OUT", path_, "File to write; its channel N is for the loudspeaker on channel N");
    options.text("--channels", "LIST", channels_, "The loudspeakers' channels, as in 1-8 or 1,2,5-8");
    options.number("--sample-rate", "HZ", sample_rate_, {kMinSampleRate, kMaxSampleRate, true},
                   "Sample rate (48000)");
    output_.declare(options);
  }

  void run() override {
    SweepStream stream(sweep_channels(channels_), static_cast<int>(sample_rate_.value_or(48000)));
    Progress progress(stream.shape().frames, stream.shape().sample_rate);
    output_.write(path_, stream, progress);
  }

 private:
  std::string path_, channels_;
  std::optional<double> sample_rate_;
  OutputOptions output_;
};

const Registration<Sweeps> kSweeps("sweeps", "Write sweeps to play on the loudspeakers, for measure");

}  // namespace
}  // namespace sectord::tool
