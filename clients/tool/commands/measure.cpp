#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/output_options.hpp"
#include "clients/tool/cli/pages.hpp"
#include "clients/tool/cli/settings_options.hpp"
#include "clients/tool/cli/sweep_channels.hpp"
#include "clients/tool/take/fit.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/measurement_text.hpp"
#include "config/schema/print.hpp"
#include "config/schema/text.hpp"
#include "config/schema/tuning.hpp"
#include "config/survey/survey.hpp"
#include "core/measurement/recording.hpp"
#include "core/plan/plan.hpp"

namespace sectord::tool {
namespace {

/// NaN and infinity become silence, and so a disturbance of one sweep.
measurement::Source source_of(const std::shared_ptr<Take>& take) {
  return [take](int frames) {
    Signals piece(take->shape().channels, std::vector<float>(frames));
    std::vector<float*> channels;
    for (std::vector<float>& channel : piece) channels.push_back(channel.data());
    const int count = take->read(channels, frames);
    for (std::vector<float>& channel : piece) {
      channel.resize(count);
      std::ranges::replace_if(
          channel, [](float sample) { return !(std::abs(sample) < 1e6F); }, 0.0F);
    }
    return piece;
  };
}

class Measure final : public Command {
 public:
  void declare(Options& options) override {
    options.required("RECORDING", path_,
                     "The microphone's recording of the sweeps: a file, or a folder of mono files");
    options.text("--channels", "LIST", channels_, "The list that the sweeps were made with");
    options.flag("--json", json_, "Print JSON");
    options.text("--inputs", "LIST", inputs_, "The recording's channels that hold the microphone (all)");
    options.list("--position", "RECORDING", positions_,
                 "Another place of the microphone, for the EQ; may be repeated");
    options.number("--front", "CHANNEL", front_, {1, kMaxOutputChannels, true},
                   "The loudspeaker that is at azimuth 0");
    options.text("--distance", "CHANNEL=METRES", distance_, "One distance from the microphone gives all");
    options.number("--tilt", "DB", tilt_, {-3, 1}, "The target's slope in dB an octave (0)");
    options.flag("--no-eq", no_eq_, "Set no equalisers");
    options.text("--layout-out", "FILE", layout_path_,
                 "Write the proposed room as a layout with its tuning; ends in .yaml");
    options.text("--report", "FILE", report_path_, "Write an HTML report; ends in .html");
    settings_.declare(options);
  }

  void run() override {
    const std::vector<int> channels = sweep_channels(channels_);
    const v1::Settings settings = settings_.read().settings;
    const v1::RoomOptions options = room_options();
    const auto layout_file = pending(layout_path_, ".yaml");
    const auto report_file = pending(report_path_, ".html");
    config::Survey survey = read(path_, channels, settings);
    for (const std::string& path : positions_)
      measurement::add_position(survey.findings, survey.positions++, read(path, channels, settings).findings);
    v1::Measurement result = config::describe(survey, settings, options);
    if (options.room() == "new") result.clear_faults();
    const std::string text = config::measurement_text(result);
    tell(json_ ? config::to_json(result) : text.substr(0, text.size() - 1));
    if (report_file) save_text(*report_file, config::report_html(result));
    for (const v1::MeasuredSpeaker& speaker : result.speakers()) {
      if (speaker.trust() < 0.5) fail("channel {}: {}", speaker.channel(), speaker.problem());
    }
    if (!layout_file) return;
    if (!result.proposal().has_settings()) fail("no room can be made: {}", result.proposal().problem());
    v1::Layout layout = config::active_layout(result.proposal().settings());
    std::ignore = config::add_tuning(layout, result.proposal().settings());
    save_text(*layout_file, config::to_yaml(layout));
  }

 private:
  /// The ending keeps a slip of the hand from replacing a recording.
  static std::unique_ptr<PendingFile> pending(const std::string& path, const std::string& ending) {
    if (path.empty()) return nullptr;
    if (!config::lower_case(path).ends_with(ending))
      fail("cannot write {}: the name must end in {}", config::escaped(path), ending);
    return std::make_unique<PendingFile>(path, 0);
  }

  [[nodiscard]] v1::RoomOptions room_options() const {
    v1::RoomOptions options;
    options.set_room(settings_.may_set("layout") ? "auto" : "new");
    if (front_) options.set_front_channel(static_cast<int>(*front_));
    if (!distance_.empty()) config::set_distance(options, distance_);
    options.set_tilt_db_per_octave(tilt_.value_or(0));
    options.set_equalise(!no_eq_);
    return options;
  }

  [[nodiscard]] config::Survey read(const std::string& path, const std::vector<int>& channels,
                                    const v1::Settings& settings) const {
    v1::Settings fitted;
    const auto open = [&] {
      auto take = std::make_shared<Take>(std::vector{path}, console_observer());
      if (!inputs_.empty()) take->pick(config::parse_channels("--inputs", inputs_, 4 * kMaxOutputChannels));
      fitted = fit(*take, with_own_microphone(*take, settings, settings_.assigned()));
      return take;
    };
    if (path == "-" || std::filesystem::is_fifo(path))
      fail("the recording is read more than once, so it cannot be a pipe");
    const std::shared_ptr<Take> first = open();
    check_claim(*first, fitted);
    const int sample_rate = first->shape().sample_rate;
    if (sample_rate < kMinSampleRate || sample_rate > kMaxSampleRate)
      fail("{} has a sample rate of {} Hz; allowed are {} to {}", first->name(), sample_rate, kMinSampleRate,
           kMaxSampleRate);
    const measurement::Pickup pickup(core_settings(fitted).render, sample_rate);
    try {
      auto [findings, clock_ppm] =
          measurement::read_recording(pickup, channels, [&] { return source_of(open()); });
      return {.findings = std::move(findings), .clock_ppm = clock_ppm, .sample_rate = sample_rate};
    } catch (const std::invalid_argument& failure) {
      fail("cannot measure {}: {}", first->name(), failure.what());
    }
  }

  std::string path_, channels_, inputs_, distance_, layout_path_, report_path_;
  std::vector<std::string> positions_;
  std::optional<double> front_, tilt_;
  bool json_ = false, no_eq_ = false;
  SettingsOptions settings_;
};

const Registration<Measure> kMeasure("measure",
                                     "Find, align and equalise loudspeakers from a recording of sweeps");

}  // namespace
}  // namespace sectord::tool
