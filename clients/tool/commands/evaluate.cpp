#include <fmt/format.h>

#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/settings_options.hpp"
#include "clients/tool/cli/stop.hpp"
#include "config/schema/text.hpp"
#include "core/evaluation/modes.hpp"
#include "core/evaluation/purity.hpp"
#include "core/evaluation/score.hpp"
#include "core/evaluation/trial.hpp"

namespace sectord::tool {
namespace {

using namespace evaluation;

/// The `given` names, or all if there are none.
std::vector<std::string> chosen(const char* option, const std::vector<std::string>& given,
                                const std::vector<std::string>& all) {
  for (const std::string& name : given) {
    if (std::ranges::count(all, name) == 0)
      fail("{}: {} is not allowed; give one of {}", option, config::excerpt(name), fmt::join(all, ", "));
  }
  return given.empty() ? all : given;
}

class Evaluate final : public Command {
 public:
  void declare(Options& options) override {
    options.list("--scene", "NAME", scenes_,
                 fmt::format("Only this one of {}", fmt::join(kSceneNames, ", ")));
    options.list("--mode", "NAME", modes_, fmt::format("Only this one of {}", fmt::join(mode_names(), ", ")));
    options.number("--seconds", "N", seconds_, {0.5, 30}, "Length of each scene (4)");
    options.number("--seed", "N", seed_, {0, 1e6, true}, "Draws the sounds and their directions (1)");
    options.flag("--json", json_, "One JSON object for each row");
    settings_.declare(options);
  }

  void run() override {
    scenes_ = chosen("--scene", scenes_, {kSceneNames.begin(), kSceneNames.end()});
    modes_ = chosen("--mode", modes_, mode_names());
    evaluate(settings_.load().without_output_stage());
    if (!settings_.may_set("layout"))
      evaluate(settings_.with("layout=politis28").load().without_output_stage());
  }

 private:
  static std::vector<std::string> mode_names() {
    std::vector<std::string> names;
    names.reserve(kPaperModes.size());
    for (const PaperMode& mode : kPaperModes) names.emplace_back(mode.name);
    return names;
  }

  [[nodiscard]] std::uint32_t seed() const { return static_cast<std::uint32_t>(seed_.value_or(1)); }

  void evaluate(RenderSettings settings) const {
    settings.microphone.mounting = {};
    if (!json_)
      fmt::print("Layout {}\n{:13}{:18}misplaced  direction_deg  colour_db  level_db\n",
                 config::escaped(settings.layout.name), "scene", "mode");
    std::map<std::string_view, Score> means;
    const auto count = static_cast<double>(scenes_.size());
    for (const std::string& scene : scenes_) {
      const Trial trial = stage_trial(paper_scene(scene, seed()), settings.input, settings.layout,
                                      static_cast<int>(seconds_.value_or(4) * kSampleRate));
      for (const PaperMode& mode : kPaperModes) {
        stop_if_asked();
        if (std::ranges::count(modes_, mode.name) == 0) continue;
        const Score row = score(
            trial.reference, render(mode.applied_to(settings), kSampleRate, trial.captured), settings.layout);
        print(settings.layout, scene, mode.name, row);
        for (const auto figure :
             {&Score::misplaced, &Score::direction_deg, &Score::colour_db, &Score::level_db})
          means[mode.name].*figure += row.*figure / count;
      }
    }
    std::string table =
        fmt::format("\n{:13}{:18}  tone_db  chord_db  worst_chord_db\n", "held notes", "mode");
    for (const std::string& mode : modes_) {
      stop_if_asked();
      const PaperMode& chosen_mode = *std::ranges::find(kPaperModes, mode, &PaperMode::name);
      const auto [tone_db, chord_db, worst_chord_db] = purity(chosen_mode.applied_to(settings), seed());
      print(settings.layout, "mean", mode, means[mode],
            fmt::format(R"(,"tone_db":{:.1f},"chord_db":{:.1f},"worst_chord_db":{:.1f})", tone_db, chord_db,
                        worst_chord_db));
      table +=
          fmt::format("{:13}{:18}{:9.1f}{:10.1f}{:16.1f}\n", "", mode, tone_db, chord_db, worst_chord_db);
    }
    if (!json_) fmt::print("{}\n", table);
  }

  void print(const Layout& layout, std::string_view scene, std::string_view mode, const Score& row,
             std::string_view more_json = {}) const {
    if (json_) {
      fmt::print(
          R"({{"layout":{},"scene":"{}","mode":"{}","misplaced":{:.4f},"direction_deg":{:.2f},"colour_db":{:.2f},"level_db":{:.2f}{}}})"
          "\n",
          config::escaped(layout.name), scene, mode, row.misplaced, row.direction_deg, row.colour_db,
          row.level_db, more_json);
    } else {
      fmt::print("{:13}{:18}{:9.3f}{:15.1f}{:11.2f}{:10.2f}\n", scene, mode, row.misplaced, row.direction_deg,
                 row.colour_db, row.level_db);
    }
    std::fflush(stdout);
  }

  SettingsOptions settings_;
  std::vector<std::string> scenes_, modes_;
  std::optional<double> seconds_, seed_;
  bool json_ = false;
};

const Registration<Evaluate> kEvaluate(
    "evaluate",
    "Score the settings on the scenes and modes of the paper's listening test, and on held notes");

}  // namespace
}  // namespace sectord::tool
