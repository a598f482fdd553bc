#pragma once

#include <ctime>

namespace sectord {

/// The processor time that `work` takes on this thread; time lost to other threads does not count.
template <typename Work>
[[nodiscard]] double thread_seconds(Work&& work) {
  timespec before{};
  timespec after{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &before);
  work();
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &after);
  return static_cast<double>(after.tv_sec - before.tv_sec) +
         1e-9 * static_cast<double>(after.tv_nsec - before.tv_nsec);
}

}  // namespace sectord
