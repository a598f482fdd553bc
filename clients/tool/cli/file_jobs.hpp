#pragma once

#include <functional>

#include "clients/tool/cli/input_options.hpp"

namespace sectord::tool {

/// IN and OUT of a command that makes a file from a take, or with a folder as OUT one from each of many.
class FileJobs {
 public:
  using Work = std::function<void(Take&, const std::string& output, Progress&)>;

  void declare(Options& options);

  /// Many takes share the cores and one progress bar. One that fails is reported, and the others go on.
  void run(const Work& work) const;

 private:
  void run_many(const std::vector<std::string>& inputs, const std::string& folder, const Work& work) const;

  std::vector<std::string> paths_;
  InputOptions input_;
  std::string format_;
  std::optional<double> jobs_;
};

}  // namespace sectord::tool
