#include "core/plan/linear_design.hpp"

#include <map>
#include <numeric>
#include <set>

#include "core/layout/allrad.hpp"
#include "core/layout/decoders.hpp"
#include "core/layout/speakers.hpp"
#include "core/plan/orders.hpp"

namespace sectord {
namespace {

/// Crossovers move in steps of this many to the whole, so that they end, and most bins share their sums.
constexpr int kCrossoverSteps = 32;

using Choice = std::pair<int, Pattern>;  ///< An order and its weighting.

struct Segment {
  double from_hz;
  Choice choice;
};

std::vector<Segment> segments_for(const std::vector<OrderRange>& ranges, DecoderWeighting weighting,
                                  int highest_order) {
  std::vector<Segment> segments;
  for (const OrderRange& range : ranges) {
    const int order = std::min(range.order, highest_order);
    const double basic_to_hz = weighting == DecoderWeighting::kDualBand ? head_limit_hz(order)
                               : weighting == DecoderWeighting::kBasic  ? INFINITY
                                                                        : 0;
    if (range.from_hz < basic_to_hz) segments.push_back({range.from_hz, {order, Pattern::kMaxDi}});
    if (range.to_hz > basic_to_hz)
      segments.push_back(
          {std::max(range.from_hz, basic_to_hz),
           {order, weighting == DecoderWeighting::kInPhase ? Pattern::kCardioid : Pattern::kMaxRe}});
  }
  return segments;
}

/// Each segment's share is the difference of two eighth-order Linkwitz-Riley high-passes, at zero phase.
/// Unlike a cascade of filters, these add up to 1 however close the crossovers lie.
std::map<Choice, int> shares_at(const std::vector<Segment>& segments, double frequency_hz) {
  const auto above = [&](std::size_t index) {
    if (index == 0 || index == segments.size()) return index == 0 ? kCrossoverSteps : 0;
    return static_cast<int>(std::lround(
        kCrossoverSteps / (1 + std::pow(segments[index].from_hz / std::max(frequency_hz, 1e-3), 8))));
  };
  std::map<Choice, int> shares;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (const int share = above(i) - above(i + 1); share > 0) shares[segments[i].choice] += share;
  }
  return shares;
}

/// Adds to the first rows of `sum`.
void add_share(RealMatrix& sum, int share, const RealMatrix& decoder) {
  for (std::size_t i = 0; i < decoder.values().size(); ++i)
    sum.values()[i] += share * decoder.values()[i] / kCrossoverSteps;
}

/// Well above aliasing the capsules add up in phase for some directions and cancel for others. A slightly
/// different delay for each makes them add by power, so that only the sphere's shadow is left to place a
/// source. Mirror images share a delay.
ComplexMatrix treble_scatter(const Array& array, const Framing& framing) {
  constexpr double kLongestDelayS = 0.25e-3;
  const double from_hz = 1.7 * aliasing_hz(array);
  const std::vector<Vec3> capsules = capsule_directions(array);
  ComplexMatrix filters(framing.bins(), static_cast<int>(capsules.size()));
  for (int q = 0; q < filters.cols(); ++q) {
    const double delay_s =
        kLongestDelayS * std::sin(7 * capsules[q].x + 5 * std::abs(capsules[q].y) + 4 * capsules[q].z);
    for (int bin = 0; bin < filters.rows(); ++bin)
      filters(bin, q) = std::polar(1.0, -2 * kPi * delay_s * std::max(bin * framing.bin_hz() - from_hz, 0.0));
  }
  return filters;
}

}  // namespace

LinearDesign design_linear(const RenderSettings& settings, const FrontEnd& front, const Panner& panner,
                           const Framing& framing, std::vector<std::string>& warnings) {
  const std::vector<Vec3> speakers = directions_of(panned_speakers(settings.layout));
  const int matched_order =
      settings.decoder == DecoderMethod::kModeMatching ? mode_matching_order(speakers, front.order) : 0;
  if (settings.decoder == DecoderMethod::kModeMatching &&
      matched_order < std::min(front.order, settings.sector_order)) {
    warnings.push_back(matched_order == 0 ? "the layout is too uneven for mode matching, so AllRAD decodes"
                                          : "the layout allows mode matching only up to order " +
                                                std::to_string(matched_order));
  }
  // Zotter's encoder has its own crossovers and weights.
  const std::vector<double> onsets_hz =
      front.has_order_weights ? std::vector<double>(front.order + 1) : front.onsets_hz;
  const std::vector<Segment> segments =
      segments_for(order_ranges(settings, onsets_hz, framing.sample_rate / 2.0),
                   front.has_order_weights ? DecoderWeighting::kBasic : settings.decoder_weighting,
                   matched_order > 0 ? matched_order : front.order);
  LinearDesign design{front.weighted, {}};
  std::map<Choice, std::pair<RealMatrix, std::size_t>> decoders;  // And its part.
  for (const auto& [from_hz, choice] : segments) {
    if (decoders.contains(choice)) continue;
    const auto [order, weighting] = choice;
    RealMatrix decoder = allrad_decoder(panner, order, weighting);
    if (matched_order > 0) decoder = kept_level(mode_matching_decoder(speakers, order, weighting), decoder);
    decoders[choice] = {decoder, design.parts.size()};
    design.parts.push_back({decoder, std::vector<double>(framing.bins())});
  }

  const std::vector<RealMatrix> diffuse_field = front.diffuse_field(front.weighted, framing);
  std::map<Choice, int> shares;
  RealMatrix overlap;
  for (int bin = 0; bin < framing.bins(); ++bin) {
    if (auto wanted = shares_at(segments, bin * framing.bin_hz()); wanted != shares) {
      shares = std::move(wanted);
      RealMatrix plain(harmonic_count(front.order), panner.speaker_count());
      for (const auto& [choice, share] : shares) add_share(plain, share, decoders[choice].first);
      overlap = plain * transposed(plain);
    }
    // This holds the level across crossovers, and keeps the treble above aliasing.
    const std::span<const double> field = diffuse_field[bin].values();
    const double gain = front.equaliser[bin] / std::sqrt(std::inner_product(field.begin(), field.end(),
                                                                            overlap.values().begin(), 1e-9));
    for (const auto& [choice, share] : shares)
      design.parts[decoders[choice].second].gains[bin] = gain * share / kCrossoverSteps;
  }
  // With many independent loudspeaker signals, the unevenness averages out by itself.
  const double independent_signals = std::pow(trace(overlap), 2) / squared_norm(overlap.values());
  if (front.array && front.array->baffle == Baffle::kRigid && independent_signals < 6) {
    design.input_filters = treble_scatter(*front.array, framing);
  }
  return design;
}

LinearDesign design_tap(const FrontEnd& front, const EncoderDesign& encoder, const RealMatrix& mix,
                        const Framing& framing) {
  // The orders that either side lacks are silent.
  RealMatrix fitted(encoder.filters.cols(), mix.cols());
  std::copy_n(mix.values().begin(), std::min(mix.values().size(), fitted.values().size()),
              fitted.values().begin());

  std::vector<double> gains = front.equaliser;
  const int first_aliased = front.array ? framing.bin_from(aliasing_hz(*front.array)) : framing.bins();
  if (first_aliased < framing.bins()) {
    const std::vector<RealMatrix> field = front.diffuse_field(encoder, framing);
    for (int bin = first_aliased; bin < framing.bins(); ++bin)
      gains[bin] *= std::sqrt(trace(field[first_aliased]) / (trace(field[bin]) + 1e-9));
  }
  return {encoder, {{fitted, gains}}};
}

}  // namespace sectord
