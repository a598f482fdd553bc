// sectord_venue CLIENT AZIMUTH,ELEVATION,DELAY_FRAMES,GAIN...: loudspeakers on in_N, and an em32 on out_N.

#include <unistd.h>

#include <cstdio>
#include <deque>

#include <thread>

#include "core/math/decibels.hpp"
#include "io/jack/handle.hpp"
#include "tests/reference/venue.hpp"

namespace sectord::reference {
namespace {

/// For a synchronous server, which waits for it.
class VenueClient {
 public:
  VenueClient(jack_client_t* client, std::span<char*> speakers)
      : period_(static_cast<int>(jack_get_buffer_size(client))) {
    const auto add_port = [&](std::vector<jack_port_t*>& ports, const std::string& prefix,
                              JackPortFlags flags) {
      ports.push_back(jack_port_register(client, (prefix + std::to_string(ports.size() + 1)).c_str(),
                                         JACK_DEFAULT_AUDIO_TYPE, flags, 0));
    };
    const Venue venue(em32(), 0.3);
    for (const char* text : speakers) {
      std::array<double, 4> figures{};
      for (double& figure : figures)
        figure = std::strtod(text + (*text == ',' ? 1 : 0), const_cast<char**>(&text));
      const auto [azimuth, elevation, delay, gain] = figures;
      Signals responses =
          venue.responses({azimuth, elevation, static_cast<int>(delay), gain_to_db(gain), gain < 0});
      for (auto& response : responses) response.resize(kTailFrames);
      convolvers_.emplace_back(period_, responses);
      add_port(inputs_, "in_", JackPortIsInput);
    }
    ringing_.resize(inputs_.size());
    for (int capsule = 0; capsule < 32; ++capsule) add_port(outputs_, "out_", JackPortIsOutput);
  }

  void process() {
    Signals heard(outputs_.size(), std::vector<float>(period_));
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      const std::span played(static_cast<const float*>(jack_port_get_buffer(inputs_[i], period_)), period_);
      ringing_[i] = mean_square(played) > 0 ? kTailFrames + 2 * period_ : std::max(ringing_[i] - period_, 0);
      if (ringing_[i] > 0) convolvers_[i].add(played, heard, 0);
    }
    add_noise(heard, -85);
    for (std::size_t c = 0; c < heard.size(); ++c)
      std::ranges::copy(heard[c], static_cast<float*>(jack_port_get_buffer(outputs_[c], period_)));
  }

 private:
  static constexpr int kTailFrames = 6144;

  int period_;
  std::deque<scene::Convolver> convolvers_;
  std::vector<int> ringing_;
  std::vector<jack_port_t*> inputs_, outputs_;
};

}  // namespace
}  // namespace sectord::reference

int main(int argc, char** argv) {
  using sectord::reference::VenueClient;
  jack_client_t* client = nullptr;
  while (argc > 2 && (client = sectord::try_jack_client(argv[1])) == nullptr)
    std::this_thread::sleep_for(std::chrono::seconds(1));
  if (client == nullptr) return 2;
  VenueClient venue(client, std::span(argv, argc).subspan(2));
  const auto process = [](jack_nframes_t /*frames*/, void* self) {
    static_cast<VenueClient*>(self)->process();
    return 0;
  };
  jack_set_process_callback(client, process, &venue);
  while (jack_activate(client) != 0) std::this_thread::sleep_for(std::chrono::seconds(1));
  std::puts("The venue is open.");
  std::fflush(stdout);
  pause();
}
