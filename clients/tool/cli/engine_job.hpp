#pragma once

#include <string>

#include "clients/tool/cli/output_options.hpp"
#include "clients/tool/cli/settings_options.hpp"
#include "core/plan/plan.hpp"

namespace sectord::tool {

/// IN, OUT and the settings of a command that runs a file through the engine.
class EngineJob {
 public:
  void declare(Options& options);

  /// Writes one of the engine's buses, which is switched on if need be, aligned with IN and as long.
  PlanSummary write(Bus bus) const;  // NOLINT(modernize-use-nodiscard)

 private:
  std::string input_;
  OutputOptions output_;
  SettingsOptions settings_;
};

}  // namespace sectord::tool
