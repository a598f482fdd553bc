#include "clients/tool/jack/player.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/stop.hpp"
#include "config/schema/jack_names.hpp"
#include "config/schema/text.hpp"

namespace sectord::tool {
namespace {

constexpr int kReadAheadFrames = 16 * Block::kFrames;

long final_number(const std::string& name) {
  return std::strtol(name.c_str() + (name.find_last_not_of("0123456789") + 1), nullptr, 10);
}

std::vector<std::string> audio_inputs(jack_client_t* jack, const std::string& client) {
  std::vector<std::string> names;
  const char** all = jack_get_ports(jack, nullptr, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput);
  for (const char** name = all; name != nullptr && *name != nullptr; ++name) {
    if (std::string_view(*name).starts_with(client + ":")) names.emplace_back(*name);
  }
  jack_free(all);
  // The daemon's spots come after its microphone, as in a take.
  std::ranges::stable_sort(names, {}, [&](const std::string& name) {
    return std::pair(name.starts_with(client + ":spot_"), final_number(name));
  });
  return names;
}

jack_client_t* open_client(const std::string& client_name) {
  if (client_name.empty() || std::ssize(client_name) >= jack_client_name_size() - 1) {
    fail("--name: give 1 to {} characters", jack_client_name_size() - 2);
  }
  config::check_jack_client_name("--name", client_name);
  jack_client_t* client = try_jack_client(client_name);
  if (client == nullptr)
    fail("cannot reach the JACK server {}; start jackd, or set JACK_DEFAULT_SERVER",
         config::escaped(config::jack_server_name()));
  return client;
}

}  // namespace

Player::Player(std::string client_name, WithoutServer without_server)
    : name_(std::move(client_name)), without_server_(without_server), client_(open_client(name_)) {
  sample_rate_ = static_cast<int>(jack_get_sample_rate(client_->get()));
}

void Player::activate(int channels) {
  ports_.resize(channels);
  buffers_.resize(channels);
  frame_.resize(channels);
  ring_.reset(jack_ringbuffer_create(kReadAheadFrames * frame_bytes()));
  if (!ring_) throw std::bad_alloc();
  start_client();
}

void Player::start_client() {
  for (std::size_t index = 0; index < ports_.size(); ++index) {
    const std::string name = "out_" + std::to_string(index + 1);
    ports_[index] = jack_port_register(client_->get(), name.c_str(), JACK_DEFAULT_AUDIO_TYPE,
                                       JackPortIsOutput | JackPortIsTerminal, 0);
    if (ports_[index] == nullptr) fail("JACK has no room for port {}; raise jackd's --port-max", name);
  }
  const auto on_period = [](jack_nframes_t frames, void* self) {
    static_cast<Player*>(self)->process(frames);
    return 0;
  };
  jack_set_process_callback(client_->get(), on_period, this);
  if (jack_activate(client_->get()) != 0) fail("JACK refused to start the client");
}

/// Returns what is wrong, or nothing.
std::string Player::try_to_connect(const std::string& client) {
  const std::vector<std::string> inputs = audio_inputs(client_->get(), client);
  if (inputs.empty()) {
    return fmt::format("no JACK client {} has inputs; start it, or give --connect CLIENT or --no-connect",
                       config::escaped(client));
  }
  if (inputs.size() < ports_.size()) {
    return fmt::format("there are {} channels to play, but {} has {} inputs", ports_.size(),
                       config::escaped(client), inputs.size());
  }
  for (std::size_t index = 0; index < ports_.size(); ++index) {
    const int error = jack_connect(client_->get(), jack_port_name(ports_[index]), inputs[index].c_str());
    if (error != 0 && error != EEXIST) return "JACK refused to connect to " + config::escaped(inputs[index]);
  }
  target_ = client;
  first_input_ = inputs.front();
  // A connection takes effect with a later period, and the first frames must not be lost.
  const jack_nframes_t start = jack_last_frame_time(client_->get());
  while (jack_last_frame_time(client_->get()) - start < 2 * jack_get_buffer_size(client_->get())) pause();
  if (inputs.size() > ports_.size()) {
    warn(fmt::format("only {} of the {} inputs of {} get a signal", ports_.size(), inputs.size(),
                     config::escaped(client)));
  }
  return {};
}

void Player::connect(const std::string& client, double wait_s) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(wait_s);
  for (std::string problem; !(problem = try_to_connect(client)).empty(); pause()) {
    if (std::chrono::steady_clock::now() >= deadline) fail("{}", problem);
  }
}

void Player::keep_connected() {
  if (!first_input_.empty() && jack_port_by_name(client_->get(), first_input_.c_str()) == nullptr) {
    report(config::escaped(target_) + " has gone; playing on until it returns");
    first_input_.clear();
  }
  if (first_input_.empty() && !target_.empty()) std::ignore = try_to_connect(target_);
}

void Player::await_server() {
  report("the JACK server has stopped; waiting for its return");
  for (int rate = 0; rate != sample_rate_ || client_->server_lost();) {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    stop_if_asked();
    if (client_->get() != nullptr && !client_->server_lost()) continue;
    client_->close();
    client_.emplace(try_jack_client(name_));
    rate = client_->get() == nullptr ? 0 : static_cast<int>(jack_get_sample_rate(client_->get()));
    if (rate != 0 && rate != sample_rate_)
      report(fmt::format("JACK has returned at {} Hz; waiting for {} Hz", rate, sample_rate_));
  }
  first_input_.clear();
  start_client();
}

void Player::pause() {
  std::this_thread::sleep_for(std::chrono::milliseconds(10));
  stop_if_asked();
  if (!client_->server_lost()) return;
  if (without_server_ == WithoutServer::kFail) fail("the JACK server has stopped");
  await_server();
}

void Player::play(Stream& stream) {
  Block block(stream.shape().channels);
  Progress progress(stream.shape().frames, sample_rate());
  std::int64_t shown_frames = 0;
  const auto wait = [&] {
    pause();
    keep_connected();
    const std::int64_t played = played_frames_;
    progress.add(played - std::exchange(shown_frames, played));
  };
  while (const int frames = stream.read(block.channels(), Block::kFrames)) {
    const auto bytes = std::as_bytes(block.interleaved(frames));
    for (; jack_ringbuffer_write_space(ring_.get()) < bytes.size(); wait()) phase_ = Phase::kPlaying;
    jack_ringbuffer_write(ring_.get(), reinterpret_cast<const char*>(bytes.data()), bytes.size());
    stop_if_asked();
  }
  for (phase_ = Phase::kDraining; phase_ != Phase::kDone;) wait();
  if (dropouts_ > 0) warn(fmt::format("the sound came too late for {} periods", dropouts_.load()));
}

void Player::process(jack_nframes_t frames) noexcept {
  const Phase phase = phase_;
  const std::size_t ready =
      phase == Phase::kFilling ? 0 : jack_ringbuffer_read_space(ring_.get()) / frame_bytes();
  const std::size_t count = std::min<std::size_t>(ready, frames);
  for (std::size_t channel = 0; channel < ports_.size(); ++channel) {
    buffers_[channel] = static_cast<float*>(jack_port_get_buffer(ports_[channel], frames));
    std::fill(buffers_[channel] + count, buffers_[channel] + frames, 0.0F);
  }
  for (std::size_t frame = 0; frame < count; ++frame) {
    jack_ringbuffer_read(ring_.get(), reinterpret_cast<char*>(frame_.data()), frame_bytes());
    for (std::size_t channel = 0; channel < ports_.size(); ++channel)
      buffers_[channel][frame] = frame_[channel];
  }
  played_frames_ += static_cast<std::int64_t>(count);
  if (phase == Phase::kPlaying && count < frames) ++dropouts_;
  if (phase == Phase::kDraining && count == 0) phase_ = Phase::kDone;
}

}  // namespace sectord::tool
