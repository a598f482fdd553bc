#include <fmt/format.h>

#include <set>

#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/input_options.hpp"
#include "clients/tool/cli/settings_options.hpp"
#include "clients/tool/cli/stop.hpp"
#include "config/schema/text.hpp"
#include "core/calibration/calibration.hpp"
#include "io/sofa/sofa.hpp"

namespace sectord::tool {
namespace {

class Calibrate final : public Command {
 public:
  void declare(Options& options) override {
    options.several("IN", inputs_,
                    "The capsules' recording of a diffuse field, or a .sofa file of their responses");
    options.flag("--json", json_, "One JSON object, in place of lines for a config file");
    take_.declare(options);
    settings_.declare(options);
  }

  void run() override {
    if (inputs_.empty()) throw UsageError("IN is required; see --help");
    const RenderSettings settings = settings_.load().render;
    const auto* array = std::get_if<Array>(&settings.input);
    if (array == nullptr) fail("Ambisonics has no capsules to calibrate; set input to an array");
    const bool sofa = config::lower_case(inputs_[0]).ends_with(".sofa");
    const Calibration found = sofa ? from_responses(*array) : from_recording(*array);
    for (const int capsule : found.dead)
      caution(fmt::format("capsule {} is dead, or far from the others' level", capsule));
    for (const int capsule : found.inverted)
      caution(fmt::format("capsule {} has its polarity inverted", capsule));
    for (const int capsule : found.unsteady) {
      caution(
          fmt::format("capsule {} drops out or changes its level during the recording, and gets no trim; "
                      "check it and record again",
                      capsule));
    }
    if (!found.mispatched.empty()) {
      caution(
          fmt::format("channels {} are probably patched in the wrong order; correct that and calibrate "
                      "again, because trims belong to channels",
                      fmt::join(found.mispatched, ", ")));
    }
    if (found.unevenness_db > Calibration::kMostUnevennessDb) {
      caution(fmt::format(
          "{}: after trimming, the capsules still differ by {:.1f} dB in the treble; {}",
          sofa ? "the responses do not fit the array's model" : "the recording is not diffuse enough",
          found.unevenness_db,
          sofa ? "check the array and its channel order"
               : "record far from the source in a live room, or turn the microphone every way"));
    }
    check_radius(found.radius, *array);
    print(found, settings.microphone.excluded);
  }

 private:
  void caution(const std::string& text) {
    warn(text);
    warnings_.push_back(config::escaped(text));
  }

  void check_radius(const FoundRadius& radius, const Array& array) {
    if (radius.radius_m == 0) caution("the input cannot tell the array's radius: " + radius.obstacle);
    if (!radius.differs_from(array.radius_m)) return;
    caution(fmt::format(
        "the sound fits a radius of {:.1f} mm, but {} has {:.1f} mm; check that it is the right "
        "array, or set radius_m: {:.4f} in an array file",
        1000 * radius.radius_m, config::excerpt(array.name), 1000 * array.radius_m, radius.radius_m));
  }

  [[nodiscard]] Calibration from_responses(const Array& array) const {
    const ImpulseResponses responses = io::read_sofa(inputs_[0]);
    io::require_receivers(responses, channel_count(array), inputs_[0]);
    return calibrate(array, responses);
  }

  [[nodiscard]] Calibration from_recording(const Array& array) {
    constexpr float kClipped = 0.9999F;
    const std::unique_ptr<Take> take = take_.open(inputs_);
    Take& file = *take;
    const Shape shape = file.shape();
    if (shape.channels != channel_count(array)) {
      fail("{} has {} channels, but {} has {} capsules; name the array with --set input=", file.name(),
           shape.channels, config::excerpt(array.name), channel_count(array));
    }
    if (shape.sample_rate < 8000 || shape.sample_rate > 384000)
      fail("{} has a sample rate of {} Hz; allowed are 8000 to 384000", file.name(), shape.sample_rate);
    DiffuseCalibrator calibrator(array, shape.sample_rate);
    Block block(shape.channels);
    std::int64_t total = 0;
    std::int64_t clipped = 0;
    Progress progress(shape.frames, shape.sample_rate);
    while (const int frames = file.read(block.channels(), Block::kFrames)) {
      stop_if_asked();
      calibrator.add(block.channels(), frames);
      clipped += std::ranges::count_if(block.interleaved(frames), [](float sample) {
        return std::abs(sample) >= kClipped && std::abs(sample) <= 1;
      });
      total += frames;
      progress.add(frames);
    }
    Calibration found = calibrator.result();
    if (total < shape.sample_rate)
      caution("the recording is under a second long; record ten seconds or more");
    if (clipped > total * shape.channels / 1000)
      caution("the recording clips, which hides differences in level");
    if (array.directivity > 0)
      caution(
          "directional capsules cannot tell an uneven field from mismatch; turn the microphone every way "
          "while recording");
    return found;
  }

  void print(const Calibration& found, const std::vector<int>& already_excluded) const {
    std::set<int> excluded(already_excluded.begin(), already_excluded.end());
    excluded.insert(found.dead.begin(), found.dead.end());
    excluded.insert(found.inverted.begin(), found.inverted.end());
    const FoundRadius& radius = found.radius;
    if (json_) {
      const auto metres = [&](double value) {
        return radius.radius_m > 0 ? fmt::format("{:.5f}", value) : "null";
      };
      fmt::print(
          R"({{"capsule_trims_db":[{:.2f}],"excluded_capsules":[{}],"dead_capsules":[{}],"inverted_capsules":[{}],)"
          R"("unevenness_db":{:.2f},"radius_m":{},"radius_uncertainty_m":{},"warnings":[{}]}})"
          "\n",
          fmt::join(found.trims_db, ","), fmt::join(excluded, ","), fmt::join(found.dead, ","),
          fmt::join(found.inverted, ","), found.unevenness_db, metres(radius.radius_m),
          metres(radius.uncertainty_m), fmt::join(warnings_, ","));
      return;
    }
    fmt::print("capsule_trims_db: [{:.2f}]\n", fmt::join(found.trims_db, ", "));
    if (!excluded.empty()) fmt::print("excluded_capsules: [{}]\n", fmt::join(excluded, ", "));
    // A comment, because the radius belongs in an array file and these lines in a config file.
    if (radius.radius_m > 0)
      fmt::print("# radius_m: {:.4f} +/- {:.4f}\n", radius.radius_m, radius.uncertainty_m);
  }

  std::vector<std::string> inputs_;
  InputOptions take_;
  SettingsOptions settings_;
  bool json_ = false;
  std::vector<std::string> warnings_;
};

const Registration<Calibrate> kCalibrate(
    "calibrate", "Find the capsules' trims and the array's radius, from a recording or a SOFA file");

}  // namespace
}  // namespace sectord::tool
