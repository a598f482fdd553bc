#include "tests/harness/probe.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "tests/harness/eventually.hpp"

namespace sectord::harness {
namespace {

std::vector<jack_port_t*> register_ports(const JackHandle& client, const std::string& prefix, int count,
                                         JackPortFlags direction) {
  std::vector<jack_port_t*> ports;
  for (int number = 1; number <= count; ++number) {
    const std::string name = prefix + std::to_string(number);
    ports.push_back(jack_port_register(client.get(), name.c_str(), JACK_DEFAULT_AUDIO_TYPE, direction, 0));
    if (ports.back() == nullptr) throw std::runtime_error("the probe gets no port " + name);
  }
  return ports;
}

std::span<float> buffer(jack_port_t* port, jack_nframes_t frames) {
  return {static_cast<float*>(jack_port_get_buffer(port, frames)), frames};
}

}  // namespace

Probe::Probe(int play_channels, int record_channels)
    : recording_(static_cast<std::size_t>(record_channels)),
      player_(open_jack_client("player")),
      recorder_(open_jack_client("recorder")) {
  play_ports_ = register_ports(player_, "out_", play_channels, JackPortIsOutput);
  record_ports_ = register_ports(recorder_, "in_", record_channels, JackPortIsInput);
  const auto on_play = [](jack_nframes_t frames, void* probe) {
    static_cast<Probe*>(probe)->play_period(frames);
    return 0;
  };
  const auto on_record = [](jack_nframes_t frames, void* probe) {
    static_cast<Probe*>(probe)->record_period(frames);
    return 0;
  };
  jack_set_process_callback(player_.get(), on_play, this);
  jack_set_process_callback(recorder_.get(), on_record, this);
  activate(player_);
  activate(recorder_);
}

void Probe::wire_to_daemon() {
  std::vector<std::pair<std::string, std::string>> cables;
  for (jack_port_t* port : play_ports_) {
    cables.emplace_back(jack_port_name(port), "sectord:in_" + std::to_string(cables.size() + 1));
  }
  for (std::size_t index = 0; index < record_ports_.size(); ++index) {
    cables.emplace_back("sectord:out_" + std::to_string(index + 1), jack_port_name(record_ports_[index]));
  }
  std::erase_if(cables,
                [this](const auto& cable) { return !has_port(cable.first) || !has_port(cable.second); });
  if (cables.empty()) throw std::runtime_error("the daemon has no ports");
  // JACK shows a connection only from the next cycle on, so all are made before any is awaited.
  for (const auto& [from, to] : cables) jack_connect(player_.get(), from.c_str(), to.c_str());
  for (const auto& cable : cables)
    wait_for(cable.first, [&] { return connected(cable.first, cable.second); });
}

void Probe::play(Channels signal, Repeat repeat) {
  const std::lock_guard lock(mutex_);
  signal_ = std::move(signal);
  repeat_ = repeat;
  played_frames_ = 0;
  for (std::vector<float>& channel : recording_) channel.clear();
}

void Probe::play_period(jack_nframes_t frames) {
  const std::lock_guard lock(mutex_);
  for (std::size_t channel = 0; channel < play_ports_.size(); ++channel) {
    const std::span<float> samples = buffer(play_ports_[channel], frames);
    std::fill(samples.begin(), samples.end(), 0.0F);
    if (channel >= signal_.size()) continue;
    const std::vector<float>& source = signal_[channel];
    for (std::size_t frame = 0; frame < frames; ++frame) {
      const std::size_t position = played_frames_ + frame;
      if (repeat_ == Repeat::kLoop || position < source.size())
        samples[frame] = source[position % source.size()];
    }
  }
  played_frames_ += frames;
}

void Probe::record_period(jack_nframes_t frames) {
  const std::lock_guard lock(mutex_);
  if (played_frames_ == 0) return;  // `play` came between the two callbacks of a cycle.
  for (std::size_t channel = 0; channel < record_ports_.size(); ++channel) {
    const std::span<float> samples = buffer(record_ports_[channel], frames);
    recording_[channel].insert(recording_[channel].end(), samples.begin(), samples.end());
  }
}

std::size_t Probe::recorded_frames() {
  const std::lock_guard lock(mutex_);
  return recording_.front().size();
}

std::size_t Probe::advance(std::size_t frames) {
  const std::size_t target = recorded_frames() + frames;
  wait_for("the recording", [&] { return recorded_frames() >= target; });
  return target;
}

Channels Probe::recording() {
  const std::lock_guard lock(mutex_);
  return recording_;
}

Channels Probe::listen(std::size_t frames) {
  const std::size_t first = advance(frames) - frames;
  const std::lock_guard lock(mutex_);
  Channels excerpt;
  for (const std::vector<float>& channel : recording_) {
    const std::span<const float> samples = std::span(channel).subspan(first, frames);
    excerpt.emplace_back(samples.begin(), samples.end());
  }
  return excerpt;
}

void Probe::set_period(int frames) {
  if (jack_set_buffer_size(player_.get(), frames) != 0) throw std::runtime_error("JACK refuses the period");
}

void Probe::set_freewheel(bool on) {
  if (jack_set_freewheel(player_.get(), on ? 1 : 0) != 0)
    throw std::runtime_error("JACK refuses to freewheel");
}

void Probe::connect(const std::string& from, const std::string& to) {
  // JACK refuses until both ports exist and their clients run.
  wait_for("JACK to connect " + from + " to " + to, [&] {
    const int result = jack_connect(player_.get(), from.c_str(), to.c_str());
    return result == 0 || result == EEXIST;
  });
  wait_for(from + " to reach " + to, [&] { return connected(from, to); });
}

void Probe::disconnect(const std::string& from, const std::string& to) {
  jack_disconnect(player_.get(), from.c_str(), to.c_str());
  wait_for(from + " to leave " + to, [&] { return !connected(from, to); });
}

bool Probe::has_port(const std::string& name) const {
  return jack_port_by_name(player_.get(), name.c_str()) != nullptr;
}

bool Probe::connected(const std::string& from, const std::string& to) const {
  const jack_port_t* source = jack_port_by_name(player_.get(), from.c_str());
  if (source == nullptr) return false;
  return jack_port_connected_to(source, to.c_str()) != 0;
}

jack_latency_range_t Probe::latency(const std::string& port, jack_latency_callback_mode_t mode) const {
  jack_latency_range_t range{};
  jack_port_get_latency_range(jack_port_by_name(player_.get(), port.c_str()), mode, &range);
  return range;
}

}  // namespace sectord::harness
