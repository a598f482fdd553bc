#include "daemon/osc/arguments.hpp"

#include <fmt/core.h>

#include "config/schema/error.hpp"
#include "config/schema/text.hpp"

namespace sectord::osc {

void expect(bool fits, const std::string& wanted) {
  if (!fits) throw config::Error("its arguments do not fit; give " + wanted);
}

double number_within(const Argument& argument, double least, double most, const char* meaning) {
  const std::optional<double> number = config::to_number(text_of(argument));
  if (number && *number >= least && *number <= most) return *number;
  throw config::Error(fmt::format("{} is not allowed; give {} from {} to {}",
                                  config::excerpt(text_of(argument)), meaning, least, most));
}

bool is_press(const Argument& argument) {
  const std::string text = text_of(argument);
  if (const std::optional<double> number = config::to_number(text)) return *number != 0;
  if (const std::optional<bool> on = config::to_switch(text)) return *on;
  throw config::Error(config::excerpt(text) +
                      " is not allowed; give nothing, or 1 for a press and 0 for a release");
}

}  // namespace sectord::osc
