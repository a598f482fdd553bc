#pragma once

#include "clients/tool/cli/delivery_options.hpp"
#include "clients/tool/cli/file_jobs.hpp"
#include "clients/tool/cli/settings_options.hpp"
#include "core/plan/plan.hpp"

namespace sectord::tool {

/// A command that runs takes through the engine, and writes one of its buses, aligned with IN and as long.
class EngineJob {
 public:
  explicit EngineJob(Bus bus) : bus_(bus) {}

  void declare(Options& options);

  /// The bus is switched on if need be. `done` gets the design of each file that is complete.
  void run(const std::function<void(const PlanSummary&)>& done = [](const PlanSummary&) {}) const;

 private:
  PlanSummary write(Take& take, const v1::Settings& given, const std::string& path, Progress& progress) const;

  Bus bus_;
  FileJobs files_;
  OutputOptions output_;
  DeliveryOptions delivery_;
  SettingsOptions settings_;
  bool no_room_ = false;
};

}  // namespace sectord::tool
