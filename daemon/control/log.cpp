#include "daemon/control/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include <atomic>
#include <string>

#include "daemon/control/rate_limit.hpp"

namespace sectord::log {
namespace {

spdlog::logger& logger() {
  static const std::shared_ptr<spdlog::logger> instance = [] {
    auto made =
        std::make_shared<spdlog::logger>("sectord", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
    made->set_pattern("%Y-%m-%d %T.%e %^%-7l%$ %v");
    return made;
  }();
  return *instance;
}

struct Refusals {
  control::RateLimit lines{0.2, 30};
  std::atomic<std::uint64_t> count = 0, unwritten = 0;
};

Refusals& refusals() {
  static Refusals instance;
  return instance;
}

void write(spdlog::level::level_enum level, std::string_view message) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string line;
  for (const char character : message) {
    const auto code = static_cast<unsigned char>(character);
    if (code >= ' ' && code != 0x7f) {
      line += character;
    } else {
      line += {'\\', 'x', kDigits[code / 16], kDigits[code % 16]};
    }
  }
  logger().log(level, spdlog::string_view_t(line));
}

}  // namespace

void info(std::string_view message) { write(spdlog::level::info, message); }
void warning(std::string_view message) { write(spdlog::level::warn, message); }
void error(std::string_view message) { write(spdlog::level::err, message); }

void refusal(std::string_view message) {
  ++refusals().count;
  if (!refusals().lines.allow()) {
    ++refusals().unwritten;
    return;
  }
  const std::uint64_t unwritten = refusals().unwritten.exchange(0);
  warning(
      std::string(message) +
      (unwritten > 0 ? " (and " + std::to_string(unwritten) + " more refusals since the last line)" : ""));
}

std::uint64_t refusal_count() { return refusals().count; }

void set_level(std::string_view level) { logger().set_level(spdlog::level::from_str(std::string(level))); }

}  // namespace sectord::log
