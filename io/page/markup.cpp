#include "io/page/markup.hpp"

#include <cmath>

#include "io/text/words.hpp"

namespace sectord::page {
namespace {

std::string with_sign(double value, const std::string& digits) {
  return value < 0 && digits.find_first_not_of("0.") != std::string::npos ? "−" + digits : digits;
}

}  // namespace

std::string Markup::escaped(std::string_view text) {
  const bool valid = io::is_utf8(text);  // A file's name need not be.
  std::string code;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (std::string_view("&<>\"'").find(letter) != std::string_view::npos) {
      code += fmt::format("&#{};", static_cast<int>(byte));
    } else if (byte < 0x20 || byte == 0x7f || (byte > 0x7f && !valid)) {
      code += "\uFFFD";
    } else {
      code += letter;
    }
  }
  return code;
}

std::string number_text(double value, int decimals) {
  return with_sign(value, fmt::format("{:.{}f}", std::abs(value), decimals));
}

std::string number_text(double value) { return with_sign(value, fmt::format("{:.4g}", std::abs(value))); }

std::string frequency_text(double frequency_hz) {
  return frequency_hz < 999.5 ? fmt::format("{:.0f} Hz", frequency_hz)
                              : fmt::format("{:.3g} kHz", frequency_hz / 1000);
}

}  // namespace sectord::page
