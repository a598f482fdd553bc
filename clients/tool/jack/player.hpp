#pragma once

#include <jack/jack.h>
#include <jack/ringbuffer.h>

#include <atomic>
#include <memory>
#include <optional>
#include <string>

#include "clients/tool/signal/sound.hpp"
#include "io/jack/handle.hpp"

namespace sectord::tool {

/// A JACK client that plays one stream. The calling thread reads ahead, and the audio thread only copies.
class Player {
 public:
  /// What to do when the server stops. After waiting for it, the stream goes on where it was.
  enum class WithoutServer { kFail, kWait };

  /// Never starts a server.
  Player(std::string client_name, WithoutServer without_server);

  [[nodiscard]] int sample_rate() const { return sample_rate_; }

  /// Adds the ports out_1, out_2 and so on. They are silent until `play`.
  void activate(int channels);
  /// Connects them to the inputs of another client, in the order of their numbers. If that client goes, they
  /// are connected again when it returns.
  void connect(const std::string& client, double wait_s);
  /// Returns when the last frame has been played.
  void play(Stream& stream);

 private:
  [[nodiscard]] std::string try_to_connect(const std::string& client);
  void process(jack_nframes_t frames) noexcept;
  void start_client();
  void await_server();
  void pause();
  void keep_connected();
  [[nodiscard]] std::size_t frame_bytes() const { return ports_.size() * sizeof(float); }

  enum class Phase { kFilling, kPlaying, kDraining, kDone };

  std::string name_;
  WithoutServer without_server_;
  int sample_rate_ = 0;
  std::atomic<Phase> phase_ = Phase::kFilling;
  std::atomic<std::int64_t> played_frames_ = 0;
  std::atomic<int> dropouts_ = 0;
  std::string target_;
  std::string first_input_;  // The target's, while it is there.
  std::vector<jack_port_t*> ports_;
  std::vector<float*> buffers_;
  std::vector<float> frame_;
  std::unique_ptr<jack_ringbuffer_t, void (*)(jack_ringbuffer_t*)> ring_{nullptr, jack_ringbuffer_free};
  // Last, so that the audio thread ends before what it uses.
  std::optional<JackHandle> client_;
};

}  // namespace sectord::tool
