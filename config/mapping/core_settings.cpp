#include "config/mapping/core_settings.hpp"

#include <initializer_list>
#include <string_view>
#include <utility>

#include "config/mapping/core_array.hpp"
#include "config/schema/arrays.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/microphone.hpp"
#include "config/schema/outputs.hpp"
#include "core/array/zotter.hpp"
#include "core/output/binaural.hpp"
#include "io/sofa/sofa.hpp"

namespace sectord::config {
namespace {

template <typename Value>
Value meaning(const std::string& word, std::initializer_list<std::pair<std::string_view, Value>> meanings) {
  for (const auto& [name, value] : meanings) {
    if (name == word) return value;
  }
  throw std::logic_error("the core has no meaning for the choice " + word);
}

Input core_input(const v1::Settings& settings) {
  if (const v1::MicrophoneArray* source = active_array(settings)) {
    const Array array = core_array(*source);
    check_against_order(settings, array.order);
    return array;
  }
  using enum AmbisonicFormat;
  return Ambisonics{
      ambisonic_order(settings),
      meaning<AmbisonicFormat>(settings.input(), {{"ambix", kAmbix}, {"n3d", kN3d}, {"fuma", kFuma}})};
}

Mounting core_mounting(const v1::Mounting& mounting) {
  using enum Mounting::Position;
  return {
      .position = meaning<Mounting::Position>(
          mounting.position(), {{"upright", kUpright}, {"upside_down", kUpsideDown}, {"end_fire", kEndFire}}),
      .yaw_deg = mounting.yaw_deg(),
      .pitch_deg = mounting.pitch_deg(),
      .roll_deg = mounting.roll_deg()};
}

MicrophoneSettings core_microphone(const v1::Settings& settings, const DataFiles& files) {
  using enum Encoding;
  MicrophoneSettings microphone{.mounting = core_mounting(settings.mounting())};
  const v1::MicrophoneArray* array = active_array(settings);
  if (array == nullptr) return microphone;
  try {
    if (files.responses() && settings.has_responses_file())
      io::require_receivers(files.responses()->responses(), array->capsules_size(),
                            settings.responses_file());
  } catch (const std::invalid_argument& failure) {
    throw KeyError("responses_file", failure.what());
  }
  microphone.encoding = meaning<Encoding>(
      settings.encoder(), {{"tikhonov", kTikhonov}, {"zotter", kZotter}, {"measured", kMeasured}});
  if (microphone.encoding == kMeasured) microphone.responses = files.responses();
  if (microphone.encoding == kZotter) {
    microphone.cut_on_hz.assign(settings.zotter_cut_on_hz().begin(), settings.zotter_cut_on_hz().end());
    if (settings.has_zotter_preset())
      microphone.cut_on_hz = zotter::published_cut_ons_hz(settings.zotter_preset());
  }
  microphone.em32_equaliser = meaning<bool>(settings.capsule_eq(), {{"off", false}, {"em32", true}});
  microphone.trims_db.assign(settings.capsule_trims_db().begin(), settings.capsule_trims_db().end());
  microphone.excluded.assign(settings.excluded_capsules().begin(), settings.excluded_capsules().end());
  microphone.learn_gains = settings.learn_capsule_gains();
  return microphone;
}

void add_eq(Loudspeaker& speaker, const google::protobuf::RepeatedPtrField<v1::EqBand>& bands) {
  using enum EqBand::Type;
  for (const v1::EqBand& band : bands) {
    const auto type = meaning<EqBand::Type>(band.type(), {{"peak", kPeak},
                                                          {"low_shelf", kLowShelf},
                                                          {"high_shelf", kHighShelf},
                                                          {"high_pass", kHighPass},
                                                          {"low_pass", kLowPass}});
    speaker.eq.push_back({type, band.frequency_hz(), band.gain_db(), band.q()});
  }
}

Layout core_layout(const v1::Layout& source) {
  Layout layout{.name = source.name(), .speakers = {}};
  for (const v1::Speaker& speaker : source.speakers()) {
    layout.speakers.push_back({
        .name = speaker.name(),
        .channel = speaker.channel(),
        .azimuth_deg = speaker.azimuth_deg(),
        .elevation_deg = speaker.elevation_deg(),
        .distance_m = speaker.has_distance_m() ? std::optional(speaker.distance_m()) : std::nullopt,
        .gain_db = speaker.gain_db(),
        .subwoofer = speaker.subwoofer(),
        .delay_ms = speaker.delay_ms(),
        .inverted = speaker.invert(),
    });
    add_eq(layout.speakers.back(), speaker.eq());
  }
  return layout;
}

void set_output_stage(RenderSettings& render, const v1::Settings& settings, const DataFiles& files) {
  if (settings.layout() == kBinauralLayout) {
    render.layout = headphone_layout();
    render.binaural = {Binaural::Use::kAsLayout, files.head()};
    return;
  }
  render.align_distances = settings.align_distances();
  const v1::BassManagement& bass = settings.bass_management();
  render.bass_management = {bass.enabled(), bass.crossover_hz(), bass.subwoofer_gain_db()};
  if (settings.monitor().enabled()) render.binaural = {Binaural::Use::kMonitor, files.head()};
}

void set_sources(RenderSettings& render, const v1::Settings& settings) {
  for (const v1::Spot& spot : settings.spots()) {
    render.spots.push_back({spot.azimuth_deg(), spot.elevation_deg(), spot.width_deg(), spot.gain_db(),
                            spot.delay_ms(), spot.high_pass_hz(), spot.invert(), spot.mute(), spot.follow()});
  }
  render.spots_in_ambix = settings.spots_in_ambix();
  for (const v1::Beam& beam : settings.beams()) {
    using enum Beam::Follow;
    const auto follow =
        meaning<Beam::Follow>(beam.follow(), {{"off", kOff}, {"source", kSource}, {"talker", kTalker}});
    render.beams.push_back({beam.azimuth_deg(), beam.elevation_deg(), follow, beam.gain_db(), beam.mute()});
  }
  for (const v1::SourceGain& source : settings.source_gains()) {
    render.source_gains.push_back({static_cast<std::uint32_t>(source.id()), source.gain_db(), source.solo()});
    if (source.has_azimuth_deg())
      render.source_gains.back().place = unit_vector(source.azimuth_deg(), source.elevation_deg());
  }
}

}  // namespace

Layout tuned_layout(const v1::Settings& settings) {
  Layout layout = core_layout(active_layout(settings));
  for (Loudspeaker& speaker : layout.speakers) {
    const v1::Output& output = output_of(settings, speaker.channel);
    speaker.gain_db += output.gain_db();
    speaker.delay_ms += output.delay_ms();
    speaker.inverted = speaker.inverted != output.invert();
    add_eq(speaker, output.eq());
  }
  return layout;
}

RenderSettings render_settings(const v1::Settings& settings) {
  return render_settings(settings, DataFiles(settings));
}

RenderSettings render_settings(const v1::Settings& settings, const DataFiles& files) {
  RenderSettings render;
  render.input = core_input(settings);
  render.layout = tuned_layout(settings);
  render.mode =
      meaning<Mode>(settings.mode(), {{"parametric", Mode::kParametric}, {"linear", Mode::kLinear}});
  render.profile =
      meaning<Profile>(settings.profile(), {{"studio", Profile::kStudio}, {"live", Profile::kLive}});
  render.noise_boost_db = settings.noise_boost_db();
  render.sector_order = settings.has_sector_order() ? settings.sector_order() : input_order(render.input);
  for (const v1::SectorOrderRange& range : settings.sector_orders()) {
    render.sector_orders.push_back(
        {.order = range.order(), .from_hz = range.from_hz(), .to_hz = range.to_hz()});
  }
  render.sector_pattern = meaning<Pattern>(
      settings.sector_pattern(),
      {{"max_re", Pattern::kMaxRe}, {"cardioid", Pattern::kCardioid}, {"max_di", Pattern::kMaxDi}});
  render.direct_diffuse_balance = settings.direct_diffuse_balance();
  render.parametric_blend = settings.parametric_blend();
  render.source_separation = settings.source_separation();
  render.averaging_ms = settings.averaging_ms();
  render.decorrelation = settings.decorrelation();
  render.microphone = core_microphone(settings, files);
  render.decoder = meaning<DecoderMethod>(
      settings.decoder(),
      {{"allrad", DecoderMethod::kAllrad}, {"mode_matching", DecoderMethod::kModeMatching}});
  render.decoder_weighting =
      meaning<DecoderWeighting>(settings.decoder_weighting(), {{"dual_band", DecoderWeighting::kDualBand},
                                                               {"basic", DecoderWeighting::kBasic},
                                                               {"max_re", DecoderWeighting::kMaxRe},
                                                               {"in_phase", DecoderWeighting::kInPhase}});
  for (const v1::DirectionGain& gain : settings.direction_gains()) {
    render.direction_gains.push_back({.azimuth_deg = gain.azimuth_deg(),
                                      .elevation_deg = gain.elevation_deg(),
                                      .width_deg = gain.width_deg(),
                                      .gain_db = gain.gain_db()});
  }
  render.ambix_output = settings.ambix_output();
  render.sector_output = meaning<std::optional<Preserve>>(
      settings.sector_output(),
      {{"off", std::nullopt}, {"amplitude", Preserve::kAmplitude}, {"energy", Preserve::kEnergy}});
  set_output_stage(render, settings, files);
  set_sources(render, settings);
  return render;
}

OutputSettings output_settings(const v1::Settings& settings) {
  const v1::Limiter& limiter = settings.limiter();
  OutputSettings output{.gain_db = settings.gain_db(),
                        .mute = settings.mute(),
                        .limiter = {limiter.enabled(), limiter.ceiling_db(), limiter.release_ms()},
                        .monitor_gain_db = settings.monitor().gain_db()};
  // Also those that the layout lacks, so that they stay silent while a larger one fades in or out.
  for (int channel = 1; channel <= kMaxOutputChannels; ++channel)
    output.muted_channels[channel - 1] = is_silenced(settings, channel);
  return output;
}

}  // namespace sectord::config
