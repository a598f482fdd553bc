#include "config/mapping/data_files.hpp"

#include <utility>

#include "config/schema/layouts.hpp"
#include "io/sofa/sofa.hpp"

namespace sectord::config {
namespace {

/// A named head is read at once, so that a bad one is refused before the monitor is needed.
std::string head_path(const v1::Settings& settings) {
  if (!settings.head_file().empty()) return settings.head_file();
  return settings.monitor().enabled() || settings.layout() == kBinauralLayout ? kKemarFile : "";
}

}  // namespace

void DataFiles::Sofa::follow(const std::string& wanted, bool afresh) {
  if (wanted == path && !afresh) return;
  content = wanted.empty() ? nullptr : io::shared_sofa(wanted);
  path = wanted;
}

DataFiles::DataFiles(DataFiles held, const v1::Settings& settings, const v1::Settings& update)
    : DataFiles(std::move(held)) {
  try {
    responses_.follow(settings.responses_file(), update.has_responses_file());
  } catch (const std::invalid_argument& failure) {
    throw KeyError("responses_file", failure.what());
  }
  try {
    head_.follow(head_path(settings), update.has_head_file());
    if (head()) io::require_receivers(head()->responses(), 2, head_.path);
  } catch (const std::invalid_argument& failure) {
    const char* hint =
        settings.has_head_file() ? "" : "; install the package libmysofa1, or name a SOFA file of a head";
    throw KeyError("head_file", std::string(failure.what()) + hint);
  }
}

bool DataFiles::serve(const v1::Settings& settings) const {
  return settings.responses_file() == responses_.path && head_path(settings) == head_.path;
}

}  // namespace sectord::config
