#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/output_options.hpp"
#include "clients/tool/cli/scene_options.hpp"
#include "core/plan/plan.hpp"

namespace sectord::tool {
namespace {

constexpr double kDefaultSeconds = 12;  // One turn of the default source.

class Simulate final : public Command {
 public:
  void declare(Options& options) override {
    options.required("OUT", path_, "File to write: .wav, .rf64, .w64, .caf or .flac");
    output_.declare(options);
    options.number("--sample-rate", "HZ", sample_rate_, {kMinSampleRate, kMaxSampleRate, true},
                   "Sample rate (that of the sound files, or 48000)");
    scene_.declare(options);
  }

  void run() override {
    for (const std::string& file : scene_.files()) protect_input(file, path_);
    const std::unique_ptr<Stream> stream = scene_.open(std::optional<int>(sample_rate_), kDefaultSeconds);
    Progress progress(stream->shape().frames, stream->shape().sample_rate);
    output_.write(path_, *stream, progress);
  }

 private:
  std::string path_;
  OutputOptions output_;
  std::optional<double> sample_rate_;
  SceneOptions scene_;
};

const Registration<Simulate> kSimulate("simulate",
                                       "Make a microphone's signals from sounds at given directions");

}  // namespace
}  // namespace sectord::tool
