// Preloaded into a JACK program, this holds a thread inside one function for as long as a file exists. The
// file's path is SECTORD_TRAP_FILE and the function's name, as in /tmp/trap-jack_connect.

#include <dlfcn.h>
#include <jack/jack.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace {

bool is_set(const char* function) {
  static const char* const kStart = secure_getenv("SECTORD_TRAP_FILE");
  std::array<char, 512> path{};
  return kStart != nullptr && snprintf(path.data(), path.size(), "%s%s", kStart, function) > 0 &&
         access(path.data(), F_OK) == 0;
}

/// If the file for_good exists meanwhile, it never lets go, as a deadlock would not.
void hold(const char* function) {
  constexpr timespec kPause{.tv_sec = 0, .tv_nsec = 10'000'000};
  for (bool for_good = false; for_good || is_set(function); nanosleep(&kPause, nullptr))
    for_good = for_good || is_set("for_good");
}

template <typename Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// In a client's process callback.
extern "C" void* jack_port_get_buffer(jack_port_t* port, jack_nframes_t frames) {
  static const auto kOriginal = original<decltype(jack_port_get_buffer)>(__func__);
  hold(__func__);
  return kOriginal(port, frames);
}

// At the end of a join, where a frozen client keeps the server from answering.
extern "C" int jack_recompute_total_latencies(jack_client_t* client) {
  static const auto kOriginal = original<decltype(jack_recompute_total_latencies)>(__func__);
  hold(__func__);
  return kOriginal(client);
}

extern "C" int jack_connect(jack_client_t* client, const char* source_port, const char* destination_port) {
  static const auto kOriginal = original<decltype(jack_connect)>(__func__);
  hold(__func__);
  return kOriginal(client, source_port, destination_port);
}

extern "C" int jack_activate(jack_client_t* client) {
  static const auto kOriginal = original<decltype(jack_activate)>(__func__);
  hold(__func__);
  return kOriginal(client);
}

// In the thread of jackd's dummy driver.
extern "C" int usleep(useconds_t time) {  // NOLINT(readability-inconsistent-declaration-parameter-name)
  static const auto kOriginal = original<decltype(usleep)>(__func__);
  hold(__func__);
  return kOriginal(time);
}

// Where a recorder waits for the disk.
extern "C" int fdatasync(int descriptor) {  // NOLINT(readability-inconsistent-declaration-parameter-name)
  static const auto kOriginal = original<decltype(fdatasync)>(__func__);
  hold(__func__);
  return kOriginal(descriptor);
}
