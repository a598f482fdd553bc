#include "core/plan/plan.hpp"

#include "core/layout/allrad.hpp"
#include "core/layout/coverage.hpp"
#include "core/layout/speakers.hpp"
#include "core/mixing/solver.hpp"
#include "core/output/head_check.hpp"
#include "core/output/limiter.hpp"
#include "core/plan/check.hpp"
#include "core/plan/control_tables.hpp"
#include "core/plan/linear_design.hpp"
#include "core/plan/orders.hpp"
#include "core/plan/plan_data.hpp"
#include "core/plan/source_design.hpp"
#include "core/sectors/spatial_filter_bank.hpp"

namespace sectord {
namespace {

/// Where the capsules take over. Aliasing sets in gradually; Politis et al. switch the em32 at 6 kHz. A few
/// directional capsules hold first order much further, and have little else to give.
double capsules_from_hz(const Array& array) {
  return std::min((array.directivity > 0 && array.order == 1 ? 2.4 : 1.154) * aliasing_hz(array),
                  0.8 * first_gap_hz(array));
}

/// A search by phase takes many capsules to tell a wave from chance.
double phase_search_to_hz(const Array& array) { return array.capsules.size() >= 12 ? 16000 : 0; }

Timing timing_for(Profile profile) {
  return {.observe_hops = 2, .update_hops = 4, .lookahead_hops = profile == Profile::kLive ? 0 : 6};
}

/// Without the controls that the front end would take into its tables.
RenderSettings unturned_and_untrimmed(RenderSettings settings) {
  settings.microphone.mounting = {.position = settings.microphone.mounting.position};
  settings.microphone.trims_db.clear();
  return settings;
}

/// Removes the sphere's treble lift, and the head start of the capsule that faces the source.
ComplexMatrix capsule_equaliser(const Array& array, std::span<const double> gains, const Framing& framing) {
  const double lead_s = 0.95 * array.radius_m / kSoundSpeed;  // The nearest capsule is a little off the axis.
  ComplexMatrix response(framing.bins(), 1);
  for (int bin = 0; bin < framing.bins(); ++bin) {
    const double frequency_hz = bin * framing.bin_hz();
    response(bin, 0) =
        std::polar(gains[bin] / diffuse_field_gain(array, frequency_hz), -2 * kPi * frequency_hz * lead_s);
  }
  return response;
}

OrderPlan plan_order(const Plan& plan, const FrontEnd& front, int order) {
  const int resolved = order == 0 ? 128 : std::max(96, 4 * harmonic_count(order));
  OrderPlan result{MapGrid(simd::padded(std::max(resolved, 2 * plan.panner.speaker_count()))),
                   order == 0 ? static_cast<int>(front.channels.size()) : harmonic_count(order)};
  if (order == 0) {
    result.to_first_order = to_float(harmonics_matrix(1, capsule_directions(front.array.value())));
  } else {
    result.decoder = with_unit_energy(conditioned(allrad_decoder(plan.panner, order)));
    result.sectors.emplace(design_sectors(order, plan.settings.sector_pattern), result.grid);
  }
  return result;
}

BandPlan plan_band(const Plan& plan, const FrontEnd& front, const Band& band) {
  const double centre_hz = std::max(band.centre_bin(), 1.0) * plan.framing.bin_hz();
  BandPlan result;
  result.band = band;
  // Low bands have few bins, so they need longer for as steady an estimate.
  result.averaging_ms = static_cast<float>(plan.settings.averaging_ms *
                                           std::pow(std::clamp(centre_hz, 200.0, 2000.0) / 1000, -0.3));
  if (band.order == 0) {
    result.level_channels = static_cast<int>(front.channels.size());
    result.capsules.emplace(front.array.value(), plan.framing, band, phase_search_to_hz(front.array.value()));
    return result;
  }
  // What lies further under than an order does at its onset stays drooped.
  const double droop_at_onset = front.has_order_weights ? 0.5 : 0.8;
  // An array's highest order carries most of the boosted noise, and below the first onset only the pressure
  // is true.
  const bool noisy = band.order > 1 && front.array;
  const bool drooped = front.plain.droop(band.first_bin, 1) < 0.8;
  result.level_channels = drooped ? 1 : harmonic_count(band.order - (noisy ? 1 : 0));
  result.input_gains = simd::Matrix(1, harmonic_count(band.order));
  for (int k = 0; k < result.input_gains.cols(); ++k) {
    const double droop = front.plain.droop(static_cast<int>(std::ceil(band.centre_bin())), order_of(k));
    result.input_gains[0][k] = static_cast<float>(1 / std::max(droop, droop_at_onset));
  }
  return result;
}

/// Deals the bands out to the hops of an update, the dearest first, so that every hop costs about the same.
void stagger(std::vector<BandPlan>& bands, int update_hops) {
  const auto cost = [](const BandPlan* plan) {
    double total = 6 + (plan->band.order == 0 ? 25 : harmonic_count(plan->band.order));
    if (plan->capsules) {
      for (const auto& strip : plan->capsules->strips)
        total += strip.search ? strip.search->grid_size() / 50.0 : 0;
    }
    return total;
  };
  std::vector<BandPlan*> by_cost;
  by_cost.reserve(bands.size());
  for (BandPlan& band : bands) by_cost.push_back(&band);
  std::ranges::stable_sort(by_cost, std::greater(), cost);
  std::vector<double> loads(update_hops);
  for (BandPlan* band : by_cost) {
    band->update_phase = static_cast<int>(std::ranges::min_element(loads) - loads.begin());
    loads[band->update_phase] += cost(band);
  }
}

std::vector<float> calm_gains(const Plan& plan, const BandPlan& band) {
  if (band.zones.empty()) return {};
  constexpr float kHalvingError = 0.05F;
  std::vector<float> gains(plan.orders.at(band.band.order).channel_count, 1);
  for (int k = 0; band.band.order > 0 && k < std::ssize(gains); ++k)
    gains[k] = 1 / (1 + band.zones[0].errors[0][k] / kHalvingError);
  return gains;
}

void plan_sources(Plan& plan, const FrontEnd& front, const ComplexMatrix& capsule_equaliser) {
  const SourceDesign design(front, plan.framing, plan.settings.noise_boost_db);
  plan.tracking_ranges = design.tracking_ranges(plan.harmonic_bins);
  const auto is_searched = [](const BandPlan& band) {
    return band.capsules && band.capsules->widest_grid() > 0;
  };
  if (std::ranges::any_of(plan.bands, is_searched))
    plan.tracking_ranges.push_back(SourceDesign::treble_range());
  int dealt = 0;
  for (BandPlan& band : plan.bands) {
    band.zones = band.band.order == 0 ? design.capsule_zones(band.band, capsule_equaliser)
                                      : std::vector{design.harmonic_zone(band.band, band.input_gains[0])};
    for (Zone& zone : band.zones) zone.design_phase = dealt++ % zone.design_hops;
    band.calm_gains = calm_gains(plan, band);
  }
  if (plan.settings.binaural.use == Binaural::Use::kAsLayout && plan.settings.mode == Mode::kParametric)
    plan.source_columns = kMaxSources;
}

void plan_taps(Plan& plan, const FrontEnd& front) {
  const RenderSettings& settings = plan.settings;
  if (settings.ambix_output) {
    const RealMatrix to_ambix = from_n3d({input_order(settings.input), AmbisonicFormat::kAmbix});
    plan.taps[kAmbixBus].emplace(design_tap(front, front.weighted, to_ambix, plan.framing), plan.framing,
                                 plan.timing.lookahead_hops);
    plan.summary.ambix_channels = to_ambix.cols();
  }
  if (settings.sector_output) {
    const SpatialFilterBank bank(std::clamp(settings.sector_order, 1, input_order(settings.input)),
                                 settings.sector_pattern, *settings.sector_output);
    plan.taps[kSectorBus].emplace(design_tap(front, front.plain, bank.beams, plan.framing), plan.framing,
                                  plan.timing.lookahead_hops);
    plan.summary.sector_directions = bank.centres;
  }
}

void warn_of_unlearnt_gains(std::vector<std::string>& warnings, const Plan& plan,
                            const RenderSettings& settings) {
  if (!settings.microphone.learn_gains || !plan.array) return;
  const std::optional<GainLearning> learning = design_gain_learning(plan, settings);
  if (learning && learning->is_possible()) return;
  warnings.emplace_back(
      plan.has_measured_gains()
          ? "no capsule gains are learnt, as the measured encoder has them already"
          : "no capsule gains are learnt: that takes 12 omnidirectional capsules without a trim, all "
            "around the sphere");
}

void plan_binaural(Plan& plan) {
  const auto& [use, head] = plan.settings.binaural;
  if (use == Binaural::Use::kOff) return;
  plan.ear_filters = plan.head.emplace(*head, plan.framing).filters(directions_of(plan.speakers));
  plan.turning.emplace(*plan.head, directions_of(plan.speakers));
  std::ranges::move(head_warnings(head->responses()), std::back_inserter(plan.summary.warnings));
  (use == Binaural::Use::kMonitor ? plan.summary.monitor_channels : plan.summary.output_channels) = 2;
}

}  // namespace

Plan::Plan(const RenderSettings& render_settings, int sample_rate)
    : Plan(render_settings, Framing::at_rate(sample_rate),
           FrontEnd(unturned_and_untrimmed(render_settings), Framing::at_rate(sample_rate))) {}

Plan::Plan(RenderSettings render_settings, const Framing& grid, const FrontEnd& front)
    : settings(std::move(render_settings)),
      framing(grid),
      timing(timing_for(settings.profile)),
      speakers(panned_speakers(settings.layout)),
      panner(directions_of(speakers)),
      room(settings.layout, settings.bass_management, settings.align_distances, framing.sample_rate),
      channels(front.channels),
      array(front.array),
      order(front.order),
      linear(design_linear(settings, front, panner, framing, linear_warnings), framing,
             timing.lookahead_hops) {
  EncoderDesign heard = front.plain;
  heard.equalise(front.equaliser);
  encoder = EncoderTables(heard, framing);

  const double nyquist_hz = framing.sample_rate / 2.0;
  const double capsules_hz = front.array ? std::min(capsules_from_hz(*front.array), nyquist_hz) : nyquist_hz;
  const bool has_extension = capsules_hz < nyquist_hz;
  harmonic_bins = has_extension ? framing.bin_from(capsules_hz) : framing.bins();
  const ComplexMatrix equaliser =
      front.array ? capsule_equaliser(*front.array, front.equaliser, framing) : ComplexMatrix();
  if (front.array) capsule_filter = raw_filters(equaliser, encoder.prefilter);
  std::vector<int> order_of_bin = bin_orders(order_ranges(settings, front.onsets_hz, nyquist_hz), framing);
  std::fill(order_of_bin.begin() + harmonic_bins, order_of_bin.end(), 0);
  for (const Band& band : split_into_bands(framing, order_of_bin)) {
    if (!orders.contains(band.order)) orders.emplace(band.order, plan_order(*this, front, band.order));
    bands.push_back(plan_band(*this, front, band));
  }
  require(bands.size() <= kMaxBands, "the sector orders change too often with frequency; use fewer ranges");
  stagger(bands, timing.update_hops);
  plan_sources(*this, front, equaliser);

  summary = {.sample_rate = framing.sample_rate,
             .input_channels = channel_count(settings.input),
             .output_channels = settings.layout.channel_count(),
             .latency_frames =
                 framing.window + timing.lookahead_hops * framing.hop + Limiter::lookahead_frames(framing),
             .order_ranges = order_ranges(settings, front.onsets_hz, capsules_hz),
             .capsules_from_hz = has_extension ? capsules_hz : 0,
             .warnings = front.warnings};
  if (const auto warning = coverage_warning(directions_of(speakers))) summary.warnings.push_back(*warning);
  summary.input_order = input_order(settings.input);
  summary.spot_channels = static_cast<int>(settings.spots.size());
  summary.beam_channels = static_cast<int>(settings.beams.size());
  plan_taps(*this, front);
  plan_binaural(*this);
  filling_hops = (summary.latency_frames + room.longest_delay_frames()) / framing.hop;
  if (!settings.spots.empty())
    filling_hops += framing.hops_in(
        std::clamp(std::ranges::max(settings.spots, {}, &Spot::delay_ms).delay_ms, 0.0, kLongestSpotDelayMs));
  linear_ranges = order_ranges(settings, front.onsets_hz, nyquist_hz);
  parametric_summary = summary;
  summary = sectord::summary(*this, Controls(settings));
}

std::shared_ptr<const Plan> design_plan(const RenderSettings& settings, int sample_rate) {
  check(settings, sample_rate);
  return std::make_shared<const Plan>(settings, sample_rate);
}

const PlanSummary& summary(const Plan& plan) { return plan.summary; }

PlanSummary summary(const Plan& plan, const Controls& controls) {
  const RenderSettings settings = moved(plan.settings, controls);
  PlanSummary result = plan.parametric_summary;
  if (settings.parametric_share() == 0) {
    result.order_ranges = plan.linear_ranges;
    result.capsules_from_hz = 0;
  }
  if (settings.parametric_share() < 1) {
    std::ranges::copy(plan.linear_warnings, std::back_inserter(result.warnings));
    if (changes_anything(settings.direction_gains))
      result.warnings.emplace_back(
          "gains by direction act only broadly in the linear mode, and a narrow area gets a few dB at most");
    if (!settings.source_gains.empty())
      result.warnings.emplace_back("the sources' gains do not act on the linear decoding");
  }
  warn_of_unlearnt_gains(result.warnings, plan, settings);
  return result;
}

bool are_in_step(const Plan& a, const Plan& b) {
  const auto agrees = [&](const RoomDesign::Feed& feed) {
    const auto other = std::ranges::find(b.room.feeds, feed.channel, &RoomDesign::Feed::channel);
    return other == b.room.feeds.end() ||
           (other->delay_frames == feed.delay_frames && other->inverted == feed.inverted);
  };
  return a.summary.latency_frames == b.summary.latency_frames && std::ranges::all_of(a.room.feeds, agrees);
}

}  // namespace sectord
