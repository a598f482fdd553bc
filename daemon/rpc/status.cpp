#include "daemon/rpc/status.hpp"

#include "core/math/decibels.hpp"

namespace sectord::rpc {
namespace {

v1::JackState to_message(audio::JackState state) {
  switch (state) {
    case audio::JackState::kWaiting:
      return v1::JACK_STATE_WAITING;
    case audio::JackState::kRunning:
      return v1::JACK_STATE_RUNNING;
    case audio::JackState::kStalled:
      return v1::JACK_STATE_STALLED;
  }
  return v1::JACK_STATE_UNSPECIFIED;
}

v1::CapsuleState to_message(CapsuleState state) {
  switch (state) {
    case CapsuleState::kUnknown:
      return v1::CAPSULE_STATE_UNKNOWN;
    case CapsuleState::kOk:
      return v1::CAPSULE_STATE_OK;
    case CapsuleState::kDead:
      return v1::CAPSULE_STATE_DEAD;
    case CapsuleState::kMismatched:
      return v1::CAPSULE_STATE_MISMATCHED;
    case CapsuleState::kInverted:
      return v1::CAPSULE_STATE_INVERTED;
  }
  return v1::CAPSULE_STATE_UNSPECIFIED;
}

void add_capsules(v1::GetStatusResponse& message, CapsuleReport report, bool howling) {
  for (const CapsuleHealth& health : report.health.capsules) {
    v1::CapsuleHealth& capsule = *message.add_capsules();
    capsule.set_capsule(message.capsules_size());
    capsule.set_state(to_message(health.state));
    capsule.set_deviation_db(health.deviation_db);
    capsule.set_clipping(health.clipping);
    capsule.set_excluded(report.is_excluded(capsule.capsule()));
  }
  message.set_no_signal(report.health.no_signal);
  // A howl is the cause of their clipping, and nothing is wrong with them.
  for (CapsuleHealth& health : report.health.capsules) health.clipping = health.clipping && !howling;
  for (const std::string& warning : warnings(report)) message.add_warnings(warning);
}

void add_buses(v1::GetStatusResponse& message, const PlanSummary& plan) {
  message.set_monitor_channels(plan.monitor_channels);
  message.set_ambix_channels(plan.ambix_channels);
  for (const Vec3 direction : plan.sector_directions) {
    v1::SectorOutput& sector = *message.add_sector_outputs();
    sector.set_channel(message.sector_outputs_size());
    sector.set_azimuth_deg(azimuth_deg(direction));
    sector.set_elevation_deg(elevation_deg(direction));
  }
}

}  // namespace

v1::GetStatusResponse to_message(const control::PlayoutStatus& status, const CapsuleReport& capsules,
                                 const control::HowlReport& howl) {
  const auto& [jack, plan, estimated_load] = status;
  v1::GetStatusResponse message;
  message.set_version(SECTORD_VERSION);
  message.set_jack_state(to_message(jack.state));
  message.set_sample_rate(jack.sample_rate);
  message.set_period_frames(jack.period_frames);
  if (jack.state != audio::JackState::kWaiting) {
    message.set_latency_frames(plan.latency_frames + jack.relay_frames);
    message.set_latency_ms(1000.0 * message.latency_frames() / plan.sample_rate);
  }
  message.set_dsp_load_percent(100 * jack.dsp_load);
  message.set_dsp_load_peak_percent(100 * jack.dsp_load_peak);
  message.set_jack_load_percent(100 * jack.jack_load);
  message.set_estimated_load_percent(100 * estimated_load);
  message.set_xruns(jack.xruns);
  message.set_invalid_samples(jack.invalid_samples);
  message.set_frame_time(jack.frame_time);
  message.set_input_order(plan.input_order);
  message.set_input_channels(plan.input_channels);
  message.set_output_channels(plan.output_channels);
  message.set_input_ports(jack.input_ports);
  message.set_output_ports(jack.output_ports);
  for (const OrderRange& source : plan.order_ranges) {
    v1::ActiveOrder& range = *message.add_order_ranges();
    range.set_order(source.order);
    range.set_from_hz(source.from_hz);
    range.set_to_hz(source.to_hz);
  }
  message.set_capsules_from_hz(plan.capsules_from_hz);
  message.set_stream_stopped(jack.stream_stopped);
  message.set_howl_hz(howl.hz);
  for (const std::string& warning : howl.warnings) message.add_warnings(warning);
  for (const std::string& warning : jack.warnings) message.add_warnings(warning);
  for (const std::string& warning : plan.warnings) message.add_warnings(warning);
  message.set_realtime(jack.realtime);
  message.set_limiter_reduction_db(std::abs(gain_to_db(jack.limiter_gain)));
  message.set_limited_s(static_cast<double>(jack.limited_frames) / plan.sample_rate);
  message.set_noise_channel(jack.noise_channel);
  add_buses(message, plan);
  add_capsules(message, capsules, howl.hz > 0);
  return message;
}

v1::GetStatusResponse seen_by(access::Role role, v1::GetStatusResponse status) {
  status.set_read_only(role == access::Role::kDisplay);
  return status;
}

}  // namespace sectord::rpc
