#include "daemon/audio/jack_client.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <limits>
#include <thread>
#include <utility>

#include "config/schema/jack_names.hpp"
#include "daemon/audio/callback_watch.hpp"
#include "daemon/audio/jack_error.hpp"
#include "daemon/audio/lock_on_touch.hpp"
#include "daemon/audio/port_names.hpp"
#include "io/jack/registry.hpp"

namespace sectord::audio {
namespace {

// Several times the longest period.
constexpr std::chrono::seconds kStallTime{2};

// JACK 1 has no such function, and drops a late client by itself. PipeWire plays silence for one.
extern "C" [[gnu::weak]] const char* jack_get_version_string();  // NOLINT(readability-redundant-declaration)

bool is_jack2() {
  return jack_get_version_string != nullptr && std::string_view(jack_get_version_string()).starts_with("1.9");
}

jack_client_t* open_client(const std::string& name) {
  const LockOnTouch only_what_is_used;
  // With JackUseExactName, JACK 2 does not tell that the name was the trouble.
  jack_status_t status{};
  jack_client_t* client = try_jack_client(name, &status);
  if (client != nullptr && name == jack_get_client_name(client)) return client;
  if (client != nullptr) {
    JackHandle(client).close();
    throw JackError("JACK already has a client named " + name);
  }
  const std::string server = "the JACK server '" + config::jack_server_name() + "'";
  if ((status & JackVersionError) != 0) throw JackError(server + " is of another version than libjack");
  if ((status & JackServerFailed) != 0) throw JackError(server + " is not running for this user");
  if (is_jack2() && access(kJackRegistry, F_OK) != 0) {
    throw ClientRefused(server + " has lost " + kJackRegistry +
                        ", as when the user who first ran JACK logs out; restart the server");
  }
  throw ClientRefused(server + " refuses a client named " + name);
}

bool has_realtime_priority(pthread_t thread) {
  int policy = SCHED_OTHER;
  sched_param parameters{};
  return pthread_getschedparam(thread, &policy, &parameters) == 0 && parameters.sched_priority > 0;
}

void silence(std::span<float* const> buffers, jack_nframes_t frames) {
  for (float* buffer : buffers) {
    if (buffer != nullptr) std::fill_n(buffer, frames, 0.0F);
  }
}

JackClient& self(void* client) { return *static_cast<JackClient*>(client); }

}  // namespace

JackClient::JackClient(const JackOptions& options, std::shared_ptr<PatchMemory> memory)
    : client_(open_client(options.client_name)),
      sample_rate_(static_cast<int>(jack_get_sample_rate(client_.get()))),
      patchbay_(options.client_name, options.connections),
      memory_(std::move(memory)),
      buffers_stay_(is_jack2()),
      period_frames_(jack_get_buffer_size(client_.get())) {
  if (options.relayed) gate_.emplace(sample_rate_);
  set_callbacks();
}

JackClient::~JackClient() {
  // libjack cancels the audio thread wherever it is, which inside the engine would end the program.
  closing_ = true;
  while (processing_) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  client_.close();
}

void JackClient::set_callbacks() {
  const auto on_process = [](jack_nframes_t frames, void* client) {
    self(client).process(frames);
    return 0;
  };
  const auto on_xrun = [](void* client) {
    ++self(client).xruns_;
    return 0;
  };
  // A plan holds for one rate, so a server that changes it is treated as a new server.
  const auto on_sample_rate = [](jack_nframes_t rate, void* client) {
    if (std::cmp_not_equal(rate, self(client).sample_rate_)) self(client).rate_changed_ = true;
    return 0;
  };
  const auto on_latency = [](jack_latency_callback_mode_t mode, void* client) {
    self(client).pass_latency_on(mode);
  };
  const auto on_port = [](jack_port_id_t id, int /*registered*/, void* client) {
    self(client).patchbay_.port_changed(jack_port_by_id(self(client).client_.get(), id));
  };
  const auto on_freewheel = [](int on, void* client) { self(client).freewheeling_ = on != 0; };
  jack_set_freewheel_callback(client_.get(), on_freewheel, this);
  jack_set_process_callback(client_.get(), on_process, this);
  jack_set_xrun_callback(client_.get(), on_xrun, this);
  jack_set_sample_rate_callback(client_.get(), on_sample_rate, this);
  jack_set_latency_callback(client_.get(), on_latency, this);
  jack_set_port_registration_callback(client_.get(), on_port, this);
}

void JackClient::grow(const PlanSummary& needs) {
  try {
    inputs_.prepare(client_.get(), needs.input_channels);
    spots_.prepare(client_.get(), needs.spot_channels);
    for (int bus = 0; bus < kBusCount; ++bus) outputs_[bus].prepare(client_.get(), needs.bus_channels()[bus]);
  } catch (const JackError&) {
    inputs_.roll_back(client_.get());
    spots_.roll_back(client_.get());
    for (PortBank& bank : outputs_) bank.roll_back(client_.get());
    throw;
  }
  inputs_.commit();
  spots_.commit();
  for (PortBank& bank : outputs_) bank.commit();
}

void JackClient::activate(std::shared_ptr<Engine> engine) {
  engine_ = std::move(engine);
  last_cycle_ = Clock::now();
  if (jack_activate(client_.get()) != 0) throw JackError("the JACK server refuses to run the client");
  realtime_ = has_realtime_priority(jack_client_thread_id(client_.get()));
  memory_->begin_server();
}

void JackClient::report_latency(int frames) {
  latency_frames_ = static_cast<jack_nframes_t>(frames + (gate_ ? gate_->delay_frames() : 0));
  if (!lost()) jack_recompute_total_latencies(client_.get());
}

void JackClient::make_connections() {
  if (lost()) return;
  patchbay_.connect(client_.get(), memory_->take_patch(jack_get_client_name(client_.get())));
  memory_->restore(client_.get());
  Connections present;
  collect_connections(inputs_.ports(), present);
  collect_connections(spots_.ports(), present);
  for (const PortBank& bank : outputs_) collect_connections(bank.ports(), present);
  if (!lost()) memory_->note(present);
  std::vector<int> inputs = inputs_.unconnected();
  std::vector<int> outputs = outputs_[kSpeakerBus].unconnected();
  const std::lock_guard lock(mutex_);
  connections_ = std::move(present);
  unconnected_inputs_ = std::move(inputs);
  unconnected_outputs_ = std::move(outputs);
}

PortListing JackClient::list_ports() {
  PortListing listing;
  if (lost()) return listing;
  const Connections unmade = patchbay_.unmade();
  const auto add_own = [&](const PortBank& bank) {
    const bool is_input = &bank == &inputs_ || &bank == &spots_;
    for (const jack_port_t* port : bank.ports()) {
      PortListing::Own own{jack_port_short_name(port), take_port_names(jack_port_get_connections(port))};
      for (const auto& [from, to] : unmade) {
        if (is_input && to == jack_port_name(port)) own.missing.push_back(from);
        if (!is_input && from == jack_port_name(port)) own.missing.push_back(to);
      }
      listing.own.push_back(std::move(own));
    }
  };
  add_own(inputs_);
  add_own(spots_);
  std::ranges::for_each(outputs_, add_own);

  const std::string own_prefix = std::string(jack_get_client_name(client_.get())) + ":";
  const auto others = [&](JackPortFlags direction) {
    auto names = take_port_names(jack_get_ports(client_.get(), nullptr, JACK_DEFAULT_AUDIO_TYPE, direction));
    std::erase_if(names, [&](const std::string& name) { return name.starts_with(own_prefix); });
    return names;
  };
  listing.sources = others(JackPortIsOutput);
  listing.destinations = others(JackPortIsInput);
  return listing;
}

void JackClient::guard_outputs() {
  if (!buffers_stay_ || cycles_ == 0 || client_.server_lost()) return;
  left_behind_ = missed_cycles_.left_behind(cycles_, jack_last_frame_time(client_.get()), Clock::now());
  if (!left_behind_) return;
  for (const PortBank& bank : outputs_) bank.silence(jack_get_buffer_size(client_.get()));
}

void JackClient::play(const PerBus<std::span<float* const>>& outputs, int frames) {
  for (int user = 0; user < kTapUserCount; ++user) {
    if (const Taps* taps = new_taps_[user].fetch()) taps_[user] = *taps;
  }
  std::span<float* const> inputs = inputs_.buffers(frames);
  std::span<float* const> spots = spots_.buffers(frames);
  // First, as an output that loops back may share an input's buffer.
  for (const std::span<const std::shared_ptr<Tap>> of_user : taps_) {
    for (const std::shared_ptr<Tap>& tap : of_user) {
      if (!tap->bus()) tap->capture(inputs, spots, frames);
    }
  }
  if (gate_) {
    inputs = gate_->process(inputs, frames);
    spots = gate_->process_spots(spots, frames);
  }
  engine_->process_buses(inputs, outputs, frames, spots);
  for (const std::shared_ptr<Tap>& tap : taps_[kRecorderTaps]) {
    if (const auto bus = tap->bus()) tap->capture(outputs[*bus], frames);
  }
}

void JackClient::process(jack_nframes_t frames) {
  processing_ = true;
  const Clock::time_point start = Clock::now();
  CallbackWatch::enter(start);
  PerBus<std::span<float* const>> outputs;
  for (int bus = 0; bus < kBusCount; ++bus) outputs[bus] = outputs_[bus].buffers(frames);
  if (closing_ || !audible_) {
    for (const std::span<float* const> bus : outputs) silence(bus, frames);
  } else {
    play(outputs, static_cast<int>(frames));
  }
  const Clock::time_point end = Clock::now();
  load_.add(std::chrono::duration<double>(end - start).count(), static_cast<double>(frames) / sample_rate_);
  period_frames_.store(frames, std::memory_order_relaxed);
  last_cycle_.store(end, std::memory_order_relaxed);
  ++cycles_;
  CallbackWatch::leave();
  processing_ = false;
}

// Every input reaches every output, so each port gets the whole range of the other side.
void JackClient::pass_latency_on(jack_latency_callback_mode_t mode) {
  const bool downstream = mode == JackCaptureLatency;
  std::vector<jack_port_t*> inputs;
  for (const PortBank* bank : {&inputs_, &spots_})
    std::ranges::copy(bank->ports(), std::back_inserter(inputs));
  std::vector<jack_port_t*> outputs;
  for (const PortBank& bank : outputs_) std::ranges::copy(bank.ports(), std::back_inserter(outputs));
  jack_latency_range_t total{std::numeric_limits<jack_nframes_t>::max(), 0};
  for (jack_port_t* port : downstream ? inputs : outputs) {
    if (jack_port_connected(port) == 0) continue;
    jack_latency_range_t range{};
    jack_port_get_latency_range(port, mode, &range);
    total = {std::min(total.min, range.min), std::max(total.max, range.max)};
  }
  const jack_nframes_t own = latency_frames_;
  total = {std::min(total.min, total.max) + own, total.max + own};
  for (jack_port_t* port : downstream ? outputs : inputs) {
    jack_port_set_latency_range(port, mode, &total);
  }
}

bool JackClient::has_ports(const PlanSummary& needs) const {
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (std::ssize(outputs_[bus].ports()) < needs.bus_channels()[bus]) return false;
  }
  return std::ssize(inputs_.ports()) >= needs.input_channels &&
         std::ssize(spots_.ports()) >= needs.spot_channels;
}

Connections JackClient::connections() const {
  const std::lock_guard lock(mutex_);
  return connections_;
}

JackState JackClient::state() const {
  static_assert(decltype(last_cycle_)::is_always_lock_free);
  if (lost() || (!joined_ && cycles_ * period_frames_ < static_cast<std::uint64_t>(sample_rate_)))
    return JackState::kWaiting;  // But a slow join plays meanwhile, and after a second it counts as running.
  return left_behind_ || Clock::now() - last_cycle_.load() > kStallTime ? JackState::kStalled
                                                                        : JackState::kRunning;
}

JackStatus JackClient::status() const {
  const std::lock_guard lock(mutex_);
  return {.state = state(),
          .sample_rate = sample_rate_,
          .period_frames = static_cast<int>(period_frames_),
          .input_ports = static_cast<int>(inputs_.ports().size()),
          .output_ports = static_cast<int>(outputs_[kSpeakerBus].ports().size()),
          .realtime = realtime_,
          .xruns = xruns_,
          .dsp_load = load_.mean(),
          .dsp_load_peak = load_.peak(),
          .jack_load = jack_cpu_load(client_.get()) / 100.0,
          .left_behind = left_behind_,
          .freewheeling = freewheeling_,
          .stream_stopped = gate_ && gate_->is_stopped(),
          .relay_frames = gate_ ? gate_->delay_frames() : 0,
          .unconnected_inputs = unconnected_inputs_,
          .unconnected_outputs = unconnected_outputs_,
          .warnings = patchbay_.warnings()};
}

}  // namespace sectord::audio
