#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/scene_options.hpp"
#include "clients/tool/jack/player.hpp"

namespace sectord::tool {
namespace {

constexpr double kDefaultWaitS = 2;

class Play final : public Command {
 public:
  void declare(Options& options) override {
    options.text("IN", "", input_, "Sound file; without one, a simulated scene plays");
    options.flag("--loop", loop_, "Repeat IN until stopped");
    options.text("--connect", "CLIENT", target_, "The JACK client to play into (sectord)");
    options.flag("--no-connect", unconnected_, "Leave the ports unconnected");
    options.number("--wait-s", "N", wait_s_, {0, 3600}, "How long to wait for that client (2)");
    options.text("--name", "NAME", name_, "The name of this JACK client (sectortool)");
    scene_.declare(options);
  }

  void run() override {
    if (input_.empty() && loop_) fail("--loop repeats a file; give IN");
    if (!input_.empty() && scene_.given()) fail("give either IN or the options of a scene, not both");
    Player player(name_);
    const std::unique_ptr<Stream> stream =
        input_.empty() ? scene_.open(player.sample_rate(), std::nullopt) : open_file(player.sample_rate());
    player.activate(stream->shape().channels);
    if (!unconnected_) player.connect(target_, wait_s_.value_or(kDefaultWaitS));
    player.play(*stream);
  }

 private:
  [[nodiscard]] std::unique_ptr<Stream> open_file(int sample_rate) const {
    auto file = std::make_unique<SoundReader>(
        input_, console_observer(), loop_ ? SoundReader::Repeat::kForever : SoundReader::Repeat::kOnce);
    if (file->shape().sample_rate != sample_rate) {
      fail("{} is at {} Hz, but JACK runs at {} Hz; resample it", file->name(), file->shape().sample_rate,
           sample_rate);
    }
    return file;
  }

  std::string input_;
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
