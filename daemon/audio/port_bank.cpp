#include "daemon/audio/port_bank.hpp"

#include <string>
#include <tuple>
#include <utility>

#include "daemon/audio/jack_error.hpp"

namespace sectord::audio {

void PortBank::prepare(jack_client_t* client, int count) {
  for (; std::cmp_less(registered_, count); ++registered_) {
    const std::string name = std::string(prefix_) + std::to_string(registered_ + 1);
    jack_port_t*& port = ports_.at(registered_);
    port = jack_port_register(client, name.c_str(), JACK_DEFAULT_AUDIO_TYPE, direction_, 0);
    if (port == nullptr) {
      throw OutOfPorts("JACK has no room for port " + name + " of " + std::to_string(count) +
                       "; start jackd with a higher --port-max");
    }
    // Touches the port in JACK's shared memory before the audio thread does; see LockOnTouch.
    std::ignore = jack_port_flags(port);
  }
}

void PortBank::roll_back(jack_client_t* client) {
  while (registered_ > ports().size()) jack_port_unregister(client, ports_[--registered_]);
}

std::span<float* const> PortBank::buffers(jack_nframes_t frames) {
  std::size_t count = 0;
  for (jack_port_t* port : ports()) {
    buffers_[count] = static_cast<float*>(jack_port_get_buffer(port, frames));
    last_buffers_[count].store(buffers_[count], std::memory_order_relaxed);
    ++count;
  }
  return std::span(buffers_).first(count);
}

void PortBank::silence(jack_nframes_t frames) const {
  for (float* buffer : last_buffers_) {
    if (buffer != nullptr) std::fill_n(buffer, frames, 0.0F);
  }
}

std::vector<int> PortBank::unconnected() const {
  std::vector<int> numbers;
  int number = 0;
  for (const jack_port_t* port : ports()) {
    ++number;
    if (jack_port_connected(port) == 0) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace sectord::audio
