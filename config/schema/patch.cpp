#include "config/schema/patch.hpp"

#include <fmt/core.h>
#include <google/protobuf/reflection.h>

#include <algorithm>

#include "config/schema/error.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

/// JACK 2 allows a client's name and a port's this much together.
constexpr std::size_t kLongestPortName = 320;

void complete_point(v1::PatchPoint& point, const std::string& list_key) {
  std::vector<std::string> names;
  for (const std::string& name : point.ports()) {
    if (name.empty() || std::ranges::count(names, name) > 0) continue;
    if (name.find(':') == std::string::npos || name.size() > kLongestPortName) {
      throw KeyError(fmt::format("{}.{}.ports", list_key, point.channel()),
                     excerpt(name) + R"( is not a JACK port's name; give CLIENT:PORT, or "" for none)");
    }
    names.push_back(name);
  }
  if (names.empty()) names.emplace_back();
  point.mutable_ports()->Assign(names.begin(), names.end());
}

}  // namespace

void complete_patch(v1::Settings& settings) {
  v1::Patch& patch = *settings.mutable_patch();
  int connections = 0;
  for (const Field* list : fields_of(*v1::Patch::descriptor())) {
    const auto stored = v1::Patch::GetReflection()->GetMutableRepeatedFieldRef<v1::PatchPoint>(&patch, list);
    std::vector<v1::PatchPoint> points;
    for (const v1::PatchPoint& point :
         v1::Patch::GetReflection()->GetRepeatedFieldRef<v1::PatchPoint>(patch, list)) {
      if (!point.ports().empty()) points.push_back(point);
    }
    std::ranges::sort(points, {}, &v1::PatchPoint::channel);
    stored.Clear();
    for (v1::PatchPoint& point : points) {
      complete_point(point, child_key("patch", list->name()));
      connections += point.ports_size();
      stored.Add(point);
    }
  }
  if (connections > kMaxListItems)
    throw KeyError("patch", fmt::format("has more than {} connections", kMaxListItems));
  if (connections == 0) settings.clear_patch();
}

}  // namespace sectord::config
