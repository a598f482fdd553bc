#pragma once

#include <jack/jack.h>

#include <atomic>
#include <string>

namespace sectord {

/// Call it before the program has a second thread.
///
/// PipeWire's libjack holds one lock around all callbacks. It then skips a period whenever another callback
/// runs, and deadlocks when the latency callback is re-entered, as it is at a change of rate. Our callbacks
/// are made for JACK 2, which runs them side by side, so this turns the lock off.
void prepare_for_pipewire();

/// One attempt, which starts no server. Null if it fails. From then on libjack prints nothing.
[[nodiscard]] jack_client_t* try_jack_client(const std::string& name, jack_status_t* status = nullptr);

/// Owns a JACK client, notices when its server goes, and closes it safely.
///
/// jack_client_close cancels libjack's notification thread wherever it is. If that thread is just handling a
/// client that leaves, as it is whenever the server stops, a lock stays held and the call never returns.
class JackHandle {
 public:
  /// Takes the shutdown callback of `client`, which may be null.
  explicit JackHandle(jack_client_t* client);
  ~JackHandle() { close(); }
  JackHandle(const JackHandle&) = delete;
  JackHandle& operator=(const JackHandle&) = delete;

  /// No callback runs after this.
  void close();

  [[nodiscard]] jack_client_t* get() const { return client_; }
  [[nodiscard]] explicit operator bool() const { return client_ != nullptr; }
  [[nodiscard]] bool server_lost() const { return server_lost_; }

 private:
  jack_client_t* client_;
  std::atomic<bool> server_lost_ = false;
};

}  // namespace sectord
