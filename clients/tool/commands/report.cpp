#include "clients/tool/report/report.hpp"

#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/settings_options.hpp"
#include "clients/tool/signal/sound.hpp"
#include "config/mapping/data_files.hpp"
#include "config/schema/text.hpp"
#include "core/output/head_check.hpp"
#include "io/sofa/sofa.hpp"

namespace sectord::tool {
namespace {

using config::kKemarFile;

class Report final : public Command {
 public:
  void declare(Options& options) override {
    options.required("OUT", path_, "The page to write; it ends in .html");
    options.text("--head", "FILE", head_file_, "SOFA file of a head, for ITD and ILD (libmysofa1's KEMAR)");
    settings_.declare(options);
  }

  void run() override {
    // This also keeps a slip of the hand from replacing a recording or a config file.
    if (const std::string name = config::lower_case(path_);
        !name.ends_with(".html") && !name.ends_with(".htm"))
      fail("cannot write {}: a report's name must end in .html", config::escaped(path_));
    PendingFile file(path_, 0);
    const Findings findings(settings_.load().without_output_stage(), head());
    for (const std::string& warning : findings.plan.warnings) warn(warning);
    save_text(file, report_page(findings).html().code());
  }

 private:
  [[nodiscard]] std::optional<Head> head() const {
    if (head_file_.empty() && !std::filesystem::exists(kKemarFile)) {
      warn("the report has no ITD or ILD; give a head with --head, or install libmysofa1");
      return std::nullopt;
    }
    const std::filesystem::path file = head_file_.empty() ? kKemarFile : head_file_;
    Head head{file.filename(), io::read_sofa(file)};
    io::require_receivers(head.responses, 2, file);
    std::ranges::for_each(head_warnings(head.responses), warn);
    return head;
  }

  SettingsOptions settings_;
  std::string path_, head_file_;
};

const Registration<Report> kReport("report",
                                   "Write an HTML page of plots for an input, its settings and a layout");

}  // namespace
}  // namespace sectord::tool
