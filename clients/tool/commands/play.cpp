#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/input_options.hpp"
#include "clients/tool/cli/scene_options.hpp"
#include "clients/tool/jack/player.hpp"

namespace sectord::tool {
namespace {

constexpr double kDefaultWaitS = 2;

/// A stream that starts afresh at its end.
class Repeated final : public Stream {
 public:
  Repeated(std::unique_ptr<Stream> first, std::function<std::unique_ptr<Stream>()> open)
      : stream_(std::move(first)), open_(std::move(open)) {}

  [[nodiscard]] Shape shape() const override {
    return {stream_->shape().channels, stream_->shape().sample_rate};
  }
  int read(std::span<float* const> channels, int frames) override {
    std::vector<float*> rest(channels.begin(), channels.end());
    for (int left = frames; left > 0;) {
      const int count = stream_->read(rest, left);
      for (float*& channel : rest) channel += count;
      left -= count;
      if (left > 0) stream_ = open_();
      if (stream_->shape().channels != std::ssize(rest)) fail("the file has changed while it played");
    }
    return frames;
  }

 private:
  std::unique_ptr<Stream> stream_;
  std::function<std::unique_ptr<Stream>()> open_;
};

class Play final : public Command {
 public:
  void declare(Options& options) override {
    options.several("IN", input_,
                    "A sound file, or a folder or list of mono files; without one, a simulated scene plays");
    take_.declare(options);
    options.flag("--loop", loop_, "Repeat IN until stopped, also through a restart of JACK");
    options.text("--connect", "CLIENT", target_, "The JACK client to play into (sectord)");
    options.flag("--no-connect", unconnected_, "Leave the ports unconnected");
    options.number("--wait-s", "N", wait_s_, {0, 3600}, "How long to wait for that client (2)");
    options.text("--name", "NAME", name_, "The name of this JACK client (sectortool)");
    scene_.declare(options);
  }

  void run() override {
    if (input_.empty() && loop_) fail("--loop repeats a file; give IN");
    if (!input_.empty() && scene_.given()) fail("give either IN or the options of a scene, not both");
    Player player(name_, loop_ ? Player::WithoutServer::kWait : Player::WithoutServer::kFail);
    const std::unique_ptr<Stream> stream =
        input_.empty() ? scene_.open(player.sample_rate(), std::nullopt) : open_file(player.sample_rate());
    player.activate(stream->shape().channels);
    if (!unconnected_) player.connect(target_, wait_s_.value_or(kDefaultWaitS));
    player.play(*stream);
  }

 private:
  [[nodiscard]] std::unique_ptr<Stream> open_file(int sample_rate) const {
    std::unique_ptr<Take> file = take_.open(input_);
    if (file->shape().sample_rate != sample_rate) {
      fail("{} is at {} Hz, but JACK runs at {} Hz; resample it", file->name(), file->shape().sample_rate,
           sample_rate);
    }
    if (!loop_) return file;
    if (!file->shape().frames || input_[0] == "-") fail("cannot repeat {}: it is a pipe", file->name());
    return std::make_unique<Repeated>(std::move(file), [this] { return take_.open(input_); });
  }

  std::vector<std::string> input_;
  InputOptions take_;
  std::string target_ = "sectord";
  std::string name_ = "sectortool";
  bool loop_ = false;
  bool unconnected_ = false;
  std::optional<double> wait_s_;
  SceneOptions scene_;
};

const Registration<Play> kPlay("play", "Play a sound file or a simulated scene into JACK");

}  // namespace
}  // namespace sectord::tool
