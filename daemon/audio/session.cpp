#include "daemon/audio/session.hpp"

#include <utility>

#include "daemon/audio/jack_client.hpp"

namespace sectord::audio {
namespace {

std::shared_ptr<JackClient> open_client(JackThread& jack, const JackOptions& options,
                                        const std::shared_ptr<PatchMemory>& memory) {
  const auto opened = std::make_shared<std::shared_ptr<JackClient>>();
  jack.run_patiently([opened, options, memory] {
    // On opening a client, libjack frees those of a dead server, though they may still be in use.
    thread_local std::weak_ptr<JackClient> previous;
    if (!previous.expired()) throw JackError("the server has gone");
    previous = *opened = std::make_shared<JackClient>(options, memory);
  });
  return std::move(*opened);
}

}  // namespace

Session::Session(JackThread& jack, const JackOptions& options, const std::shared_ptr<PatchMemory>& memory)
    : jack_(jack), client_(open_client(jack, options, memory)) {}

// Closing talks to the server, so the JACK thread gets the last reference.
Session::~Session() {
  client_->set_audible(false);
  jack_.post([client = std::move(client_)] {});
}

int Session::sample_rate() const { return client_->sample_rate(); }

void Session::prepare(const std::shared_ptr<const Plan>& plan, const Levels& levels,
                      std::shared_ptr<Feed> feed) {
  engine_ =
      std::make_shared<Engine>(plan, levels.output, Engine::Start::kFadeIn, levels.controls, std::move(feed));
  changes_ = std::make_unique<ChangeQueue>(*engine_, levels);
}

void Session::start(const Plan& plan) {
  jack_.run_patiently([client = client_, engine = engine_, needs = summary(plan)] {
    client->grow(needs);
    client->activate(engine);
    client->make_connections();
    client->report_latency(needs.latency_frames);
    client->mark_joined();
  });
}

void Session::set_audible(bool audible) { client_->set_audible(audible); }

void Session::guard_outputs() { client_->guard_outputs(); }

void Session::set_taps(TapUser user, const Taps& taps) { client_->set_taps(user, taps); }

Connections Session::connections() const { return client_->connections(); }

bool Session::lost() const { return client_->lost(); }

void Session::add_ports_for(const PlanSummary& needs) {
  if (client_->has_ports(needs)) return;
  jack_.run([client = client_, needs] {
    client->grow(needs);
    client->make_connections();
  });
}

void Session::change(std::shared_ptr<const Plan> plan, const Levels& levels, double crossfade_s,
                     std::shared_ptr<Feed> feed) {
  if (plan)
    jack_.post(
        [client = client_, frames = summary(*plan).latency_frames] { client->report_latency(frames); });
  changes_->change(std::move(plan), levels, crossfade_s, std::move(feed));
}

bool Session::read_meters(MeterFrame& frame) {
  if (!engine_->read_meters(frame)) return false;
  if (frame.limiter_gain <= held_limiter_gain_ || frame.frame_time >= held_until_frame_) {
    held_limiter_gain_ = frame.limiter_gain;
    held_until_frame_ = frame.frame_time + sample_rate();
  }
  return true;
}

void Session::make_connections() {
  jack_.run([client = client_] { client->make_connections(); });
}

PortListing Session::list_ports() {
  const auto listing = std::make_shared<PortListing>();
  jack_.run([client = client_, listing] { *listing = client->list_ports(); });
  return std::move(*listing);
}

JackState Session::state() const { return client_->state(); }

JackStatus Session::status() const {
  JackStatus status = client_->status();
  status.frame_time = engine_->frame_time();
  status.invalid_samples = engine_->invalid_samples();
  status.limited_frames = engine_->limited_frames();
  status.limiter_gain = held_limiter_gain_;
  status.noise_channel = engine_->noise_channel();
  return status;
}

}  // namespace sectord::audio
