// When a client that feeds ours leaves, PipeWire 0.3.65 unmaps its buffers on one thread while our process
// callback may still be reading them on another. So the program's munmap takes the place of the C library's,
// and lets PipeWire's mappings linger until any such callback is long over.

#include <dlfcn.h>

#include <chrono>
#include <deque>
#include <mutex>
#include <new>
#include <string_view>

namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds kLinger{5};

bool is_pipewire(void* code) {
  Dl_info object{};
  return dladdr(code, &object) != 0 && object.dli_fname != nullptr &&
         std::string_view(object.dli_fname).find("/libpipewire-") != std::string_view::npos;
}

int unmap_now(void* start, std::size_t bytes) {
  static const auto kOriginal = reinterpret_cast<int (*)(void*, std::size_t)>(dlsym(RTLD_NEXT, "munmap"));
  return kOriginal(start, bytes);
}

void unmap_later(void* start, std::size_t bytes) {
  struct Mapping {
    void* start;
    std::size_t bytes;
    Clock::time_point due;
  };
  static std::mutex mutex;
  // Never destroyed: PipeWire also unmaps as the program ends.
  static auto* lingering = new std::deque<Mapping>();
  const std::lock_guard lock(mutex);
  for (; !lingering->empty() && lingering->front().due < Clock::now(); lingering->pop_front())
    unmap_now(lingering->front().start, lingering->front().bytes);
  lingering->push_back({start, bytes, Clock::now() + kLinger});
}

}  // namespace

extern "C" int munmap(void* start, std::size_t bytes) noexcept {
  if (!is_pipewire(__builtin_return_address(0))) return unmap_now(start, bytes);
  try {
    unmap_later(start, bytes);
    return 0;
  } catch (const std::bad_alloc&) {
    return unmap_now(start, bytes);
  }
}
