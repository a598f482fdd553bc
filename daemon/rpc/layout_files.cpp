#include "daemon/rpc/layout_files.hpp"

#include <algorithm>
#include <mutex>

#include "config/schema/fields.hpp"
#include "config/schema/layout_files.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/print.hpp"
#include "config/schema/text.hpp"
#include "config/schema/tuning.hpp"

namespace sectord::rpc {

v1::ImportLayoutResponse import_layout(const v1::ImportLayoutRequest& request) {
  constexpr std::size_t kLongestName = 255;
  const std::string& name = request.name();
  if (name.size() > kLongestName || std::ranges::any_of(name, [](unsigned char byte) { return byte < ' '; }))
    throw config::KeyError("name",
                           config::excerpt(name) + " is not allowed; give one line of at most 255 bytes");
  static std::mutex one_at_a_time;  // A large file takes many times its size to read.
  const std::lock_guard lock(one_at_a_time);
  const config::ImportedLayout imported =
      config::import_layout(request.content(), name.empty() ? "layout" : name);
  v1::ImportLayoutResponse response;
  *response.mutable_layout() = imported.layout;
  for (const std::string& warning : imported.warnings) response.add_warnings(warning);
  return response;
}

v1::ExportLayoutResponse export_layout(const v1::ExportLayoutRequest& request, const v1::Settings& settings) {
  v1::Layout layout = request.has_layout() ? request.layout() : config::active_layout(settings);
  config::complete_fields(layout, "layout");
  config::complete_layout(layout, "layout");
  std::vector<std::string> warnings;
  if (request.with_tuning()) {
    warnings = config::add_tuning(layout, settings);
  } else if (config::to_yaml(layout) == config::to_yaml(config::active_layout(settings))) {
    warnings = config::tuning_left_out(settings);
  }
  const std::string format = request.format().empty() ? "yaml" : config::lower_case(request.format());
  v1::ExportLayoutResponse response;
  response.set_text(config::export_layout(layout, format));
  for (const std::string& warning : warnings) response.add_warnings(warning);
  for (const std::string& warning : config::export_losses(layout, format)) response.add_warnings(warning);
  return response;
}

}  // namespace sectord::rpc
