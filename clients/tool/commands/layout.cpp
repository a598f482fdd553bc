#include <iostream>

#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/console.hpp"
#include "clients/tool/layout/drawing.hpp"
#include "clients/tool/layout/table.hpp"
#include "config/mapping/core_settings.hpp"
#include "config/schema/layout_files.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/load.hpp"
#include "config/schema/text.hpp"
#include "core/plan/plan.hpp"

namespace sectord::tool {
namespace {

constexpr int kSampleRate = 48000;

std::string ending_of(const std::string& path) {
  return config::lower_case(std::filesystem::path(path).extension().string());
}

class LayoutCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.required("LAYOUT", source_, "A layout file, or a built-in name");
    options.list("--draw", "OUT", drawings_, "Draw it, as a page (.html) or one map (.svg); may be repeated");
    options.list("--export", "OUT", exports_, "Write it as sectord's .yaml or IEM's .json; may be repeated");
    options.number("--order", "N", order_, {1, kMaxOrder, true}, "Order of the linear mode's maps (4)");
  }

  void run() override {
    check_paths(drawings_, {".html", ".htm", ".svg"});
    check_paths(exports_, {".yaml", ".yml", ".json"});
    const config::Config loaded = config::load_config({}, {"layout=" + source_});
    const RenderSettings render = config::render_settings(loaded.settings);
    if (!exports_.empty() && loaded.settings.layout() == config::kBinauralLayout)
      fail("the layout binaural has only virtual loudspeakers, and cannot be exported");
    std::vector<std::string> warnings = loaded.warnings;
    const std::shared_ptr<const Plan> plan = design_plan(render, kSampleRate);
    std::ranges::copy(summary(*plan).warnings, std::back_inserter(warnings));

    const Layout& layout = render.layout;
    std::cout << layout.name << ": " << census(layout) << "\n\n" << SpeakerTable(layout).text() << std::flush;
    for (const std::string& warning : warnings) warn(warning);
    for (const std::string& path : exports_) save_export(path, config::active_layout(loaded.settings));
    for (const std::string& path : drawings_) {
      const Markup drawing = ending_of(path) == ".svg"
                                 ? svg_file(layout.name, draw_triangles(layout))
                                 : layout_page(layout, warnings, static_cast<int>(order_.value_or(4))).html();
      save(path, drawing.code());
    }
  }

 private:
  void check_paths(const std::vector<std::string>& paths, const std::vector<std::string>& endings) const {
    for (const std::string& path : paths) {
      if (std::ranges::count(endings, ending_of(path)) == 0)
        fail("cannot write {}: its name must end in {}", config::escaped(path),
             config::alternatives(endings));
      if (std::error_code missing; std::filesystem::equivalent(path, source_, missing))
        fail("cannot write {}: it is the layout's own file", config::escaped(path));
    }
  }

  static void save(const std::string& path, const std::string& text) {
    io::PendingFile file(path, std::ssize(text));
    save_text(file, text);
  }

  static void save_export(const std::string& path, const v1::Layout& layout) {
    const std::string_view format = ending_of(path) == ".json" ? "iem" : "yaml";
    save(path, config::export_layout(layout, format));
    for (const std::string& loss : config::export_losses(layout, format)) warn(loss);
  }

  std::string source_;
  std::vector<std::string> drawings_, exports_;
  std::optional<double> order_;
};

const Registration<LayoutCommand> kLayout("layout", "Check a loudspeaker layout, and draw or export it");

}  // namespace
}  // namespace sectord::tool
