#include "io/jack/handle.hpp"

#include <pthread.h>

#include <chrono>
#include <cstdlib>
#include <thread>

namespace sectord {
namespace {

constexpr std::chrono::seconds kShutdownPatience{1};

}  // namespace

void prepare_for_pipewire() {
  const char* given = secure_getenv("PIPEWIRE_PROPS");
  std::string properties = given == nullptr ? "" : given;
  // First, so that the user's own win. The outer braces are optional.
  const std::size_t start = properties.find_first_not_of(" \t\n");
  properties.insert(start != std::string::npos && properties[start] == '{' ? start + 1 : 0,
                    " jack.locked-process = false ");
  setenv("PIPEWIRE_PROPS", properties.c_str(), 1);  // NOLINT(concurrency-mt-unsafe)
}

jack_client_t* try_jack_client(const std::string& name, jack_status_t* status) {
  // libjack prints from any thread, the audio thread included, and five lines for each attempt to connect.
  jack_set_error_function([](const char* /*message*/) {});
  jack_set_info_function([](const char* /*message*/) {});
  return jack_client_open(name.c_str(), JackNoStartServer, status);
}

JackHandle::JackHandle(jack_client_t* client) : client_(client) {
  const auto on_shutdown = [](void* handle) {
    // The thread ends by itself when the server hangs up, and jack_client_close then waits for that.
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, nullptr);
    static_cast<JackHandle*>(handle)->server_lost_ = true;
  };
  if (client_ != nullptr) jack_on_shutdown(client_, on_shutdown, this);
}

void JackHandle::close() {
  if (client_ == nullptr) return;
  // The server answers this only after the notification thread has caught up. If it fails, the server is
  // going, and the thread is about to hear of it.
  if (!server_lost_ && jack_recompute_total_latencies(client_) != 0) {
    const auto deadline = std::chrono::steady_clock::now() + kShutdownPatience;
    while (!server_lost_ && std::chrono::steady_clock::now() < deadline)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  jack_client_close(client_);
  client_ = nullptr;
}

}  // namespace sectord
