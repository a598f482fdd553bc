#include "daemon/audio/memory_lock.hpp"

#include <link.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

namespace sectord::audio {
namespace {

/// The limit counts addresses, such as each thread's whole stack. Past it, no thread or buffer could be made.
constexpr std::size_t kRoomToGrow = std::size_t{3} << 30;

bool has_room_to_grow() {
  void* room = mmap(nullptr, kRoomToGrow, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (room == MAP_FAILED) return false;  // NOLINT(performance-no-int-to-ptr)
  const bool locked = mlock2(room, kRoomToGrow, MLOCK_ONFAULT) == 0;
  munmap(room, kRoomToGrow);
  return locked;
}

/// The audio thread may reach some of its code only hours into a show, such as the limiter's.
int load_audio_code(dl_phdr_info* object, std::size_t /*size*/, void* /*unused*/) {
  constexpr std::array kLibraries{"/libjack.", "/libc.", "/libm.", "/libhwy.", "/libpipewire-"};
  const std::string_view name = object->dlpi_name;
  const auto is_it = [&](const char* library) { return name.find(library) != std::string_view::npos; };
  if (!name.empty() && std::ranges::none_of(kLibraries, is_it)) return 0;
  for (const ElfW(Phdr) & segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
    if (segment.p_type != PT_LOAD) continue;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    mlock(reinterpret_cast<void*>(object->dlpi_addr + segment.p_vaddr), segment.p_memsz);
  }
  return 0;
}

}  // namespace

std::optional<std::string> lock_memory() {
  // Pages are locked as they are first used. A renderer fills all of its own before the audio thread gets it.
  if (!has_room_to_grow() || mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT) != 0) {
    return "the daemon's memory is not locked, so a machine that runs short of it may cause dropouts; "
           "set the memlock limit to unlimited";
  }
  dl_iterate_phdr(load_audio_code, nullptr);
  return std::nullopt;
}

}  // namespace sectord::audio
