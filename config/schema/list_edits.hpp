#pragma once

#include <stdexcept>

#include "config/schema/settings.hpp"

namespace sectord::config {

/// An update edits an item that someone else has removed.
class Conflict : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Carries what `update` has changed in the lists of its `based_on` over to those of `present`, so that it
/// undoes nobody else's edits. The result has no `based_on`. Throws Conflict.
[[nodiscard]] Update rebased(Update update, const v1::Settings& present);

}  // namespace sectord::config
