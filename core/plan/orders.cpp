#include "core/plan/orders.hpp"

#include <set>

namespace sectord {

std::vector<OrderRange> order_ranges(const RenderSettings& settings, const std::vector<double>& onsets_hz,
                                     double top_hz) {
  const auto order_at = [&](double frequency_hz) {
    int order = settings.sector_order;
    for (const OrderRange& range : settings.sector_orders) {
      if (frequency_hz >= range.from_hz && frequency_hz < range.to_hz) order = range.order;
    }
    order = std::clamp(order, 1, static_cast<int>(onsets_hz.size()) - 1);
    while (order > 1 && onsets_hz[order] > frequency_hz) --order;
    return order;
  };

  std::set<double> edges_hz(onsets_hz.begin(), onsets_hz.end());
  for (const OrderRange& range : settings.sector_orders) edges_hz.insert({range.from_hz, range.to_hz});
  std::vector<OrderRange> ranges;
  for (const double edge_hz : edges_hz) {
    if (edge_hz < 0 || edge_hz >= top_hz || (!ranges.empty() && ranges.back().order == order_at(edge_hz)))
      continue;
    if (!ranges.empty()) ranges.back().to_hz = edge_hz;
    ranges.push_back({order_at(edge_hz), edge_hz, top_hz});
  }
  return ranges;
}

std::vector<int> bin_orders(const std::vector<OrderRange>& ranges, const Framing& framing) {
  std::vector<int> orders(framing.bins());
  for (const OrderRange& range : ranges) {
    std::fill(orders.begin() + framing.bin_from(range.from_hz), orders.end(), range.order);
  }
  return orders;
}

}  // namespace sectord
