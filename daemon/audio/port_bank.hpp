#pragma once

#include <jack/jack.h>

#include <array>
#include <atomic>
#include <span>
#include <string_view>
#include <vector>

#include "core/layout/layout.hpp"

namespace sectord::audio {

/// The client's numbered ports of one kind. They only ever grow, so they keep their connections and
/// the audio thread needs no lock to read them.
class PortBank {
 public:
  /// `direction` is JackPortIsInput or JackPortIsOutput.
  PortBank(std::string_view prefix, JackPortFlags direction) : prefix_(prefix), direction_(direction) {}

  /// Registers ports up to `count`, still hidden from `ports`. Throws JackError.
  void prepare(jack_client_t* client, int count);
  void commit() noexcept { count_.store(registered_, std::memory_order_release); }
  void roll_back(jack_client_t* client);

  /// Any thread.
  [[nodiscard]] std::span<jack_port_t* const> ports() const noexcept {
    return std::span(ports_).first(count_.load(std::memory_order_acquire));
  }

  /// Audio thread only.
  [[nodiscard]] std::span<float* const> buffers(jack_nframes_t frames);

  /// Zeroes what `buffers` gave last. Any thread, if the server is one whose buffers stay in place.
  void silence(jack_nframes_t frames) const;
  /// The numbers of the ports that are connected to nothing. JACK thread only.
  [[nodiscard]] std::vector<int> unconnected() const;

 private:
  std::string_view prefix_;
  JackPortFlags direction_;
  std::array<jack_port_t*, kMaxOutputChannels> ports_{};
  std::array<float*, kMaxOutputChannels> buffers_{};
  std::array<std::atomic<float*>, kMaxOutputChannels> last_buffers_{};
  std::size_t registered_ = 0;
  std::atomic<std::size_t> count_ = 0;
};

}  // namespace sectord::audio
