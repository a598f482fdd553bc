#pragma once

#include "clients/tool/cli/output_options.hpp"
#include "core/plan/settings.hpp"

namespace sectord::tool {

/// How loudspeaker signals become a file for others: their order, labels and loudness.
class DeliveryOptions {
 public:
  void declare(Options& options);

  /// Writes all of `stream`, which was rendered with `settings`, and prints its loudness. `system` is the
  /// layout's built-in name, if it has one.
  void write(const OutputOptions& output, const std::string& path, Stream& stream,
             const RenderSettings& settings, const std::string& system, Progress& progress) const;

 private:
  /// For each channel of the file, the layout's, from 0.
  [[nodiscard]] std::vector<int> file_order(const Layout& layout) const;
  [[nodiscard]] double normalising_gain_db(const std::string& name, double lufs, double true_peak_db) const;

  std::string order_ = "layout";
  bool adm_ = false;
  std::optional<double> target_lufs_, ceiling_db_;
};

}  // namespace sectord::tool
