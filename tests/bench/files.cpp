#include <sys/resource.h>
#include <sys/wait.h>

#include <cstdio>
#include <thread>

#include "sections.hpp"
#include "tests/harness/process.hpp"

namespace sectord::bench {
namespace {

constexpr int kSceneSeconds = 10;

void render_minutes(const harness::Folder& folder, int minutes) {
  // A pipe with a header of unknown length, so that no long input is stored.
  const std::string script = R"(cd "$0"; exec "$1" render <(head -c 40 scene.wav; printf '\377\377\377\377'
for ((i = 0; i < $2; i++)); do tail -c +45 scene.wav; done) out.wav --sample-format pcm24)";
  harness::Process tool({"bash", "-c", script, folder.path(""), harness::program("sectortool"),
                         std::to_string(60 * minutes / kSceneSeconds)});
  int status = 0;
  rusage usage{};
  long peak_kb = 0;  // That of `usage` would count the memory of this program, from before the exec.
  while (wait4(tool.id(), &status, WNOHANG, &usage) == 0) {
    try {
      peak_kb = tool.kernel_figure("VmHWM");
    } catch (const std::runtime_error&) {  // It is ending.
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
  }
  if (status != 0) throw std::runtime_error(tool.output());
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  std::printf("%2d min: %4.1f times real time, peak memory %.0f MB\n", minutes,
              60 * minutes / (seconds(usage.ru_utime) + seconds(usage.ru_stime)),
              static_cast<double>(peak_kb) * 1024 / 1e6);
  std::filesystem::remove(folder.path("out.wav"));
}

}  // namespace

void report_files() {
  std::puts(
      "sectortool render, em32 to 22.2 in 24 bits with its loudness, by its processor time on one core");
  const harness::Folder folder;
  const harness::Outcome scene =
      harness::run({harness::program("sectortool"), "simulate", folder.path("scene.wav"), "--seconds",
                    std::to_string(kSceneSeconds), "--sample-format", "pcm24", "--decay-s", "0.5", "--source",
                    "voice@40", "--source", "plucks@-65,20", "--source", "claps@150,35"});
  if (scene.exit_code != 0) throw std::runtime_error(scene.output);
  render_minutes(folder, 1);
  constexpr std::uintmax_t kBytesForAnHour = 14'000'000'000;
  if (std::filesystem::space(folder.path("")).available < kBytesForAnHour) {
    std::puts("60 min: left out, as its file needs 14 GB in the temporary folder");
  } else {
    render_minutes(folder, 60);
  }
}

}  // namespace sectord::bench
