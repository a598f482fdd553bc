#include "io/sofa/unpacker/axes.hpp"

namespace sectord::io::unpacker {
namespace {

std::optional<Axes> axes_in_order(const std::string& order, const std::vector<std::size_t>& shape,
                                  const Lengths& lengths) {
  if (order.size() != shape.size()) return std::nullopt;
  std::map<char, Axis> found;
  std::size_t stride = 1;
  for (std::size_t i = order.size(); i-- > 0; stride *= shape[i]) {
    if (shape[i] == 1) continue;
    const auto wanted = lengths.find(order[i]);
    if (wanted == lengths.end() || (wanted->second != 0 && wanted->second != shape[i]) ||
        !found.emplace(order[i], Axis{shape[i], stride}).second)
      return std::nullopt;
  }
  if (lengths.contains('C') && !found.contains('C')) return std::nullopt;
  return Axes{found['M'], found['R'], found['E'], found['N'], found['C']};
}

}  // namespace

std::optional<Axes> find_axes(const File& file, const std::string& name, const Lengths& lengths,
                              std::initializer_list<const char*> orders) {
  const std::vector<std::size_t> shape = file.shape(name);
  std::optional<Axes> axes = axes_in_order(file.dimension_letters(name), shape, lengths);
  for (const char* order : orders) {
    if (!axes) axes = axes_in_order(order, shape, lengths);
  }
  return axes;
}

}  // namespace sectord::io::unpacker
