#pragma once

#include <initializer_list>
#include <map>
#include <optional>

#include "io/sofa/unpacker/file.hpp"

namespace sectord::io::unpacker {

/// One dimension of a variable.
struct Axis {
  std::size_t length = 1;
  std::size_t stride = 0;  ///< 0 if one value holds for all.
};

/// A variable's dimensions, which SOFA names by letters.
struct Axes {
  Axis measurement;  ///< M
  Axis receiver;     ///< R
  Axis emitter;      ///< E
  Axis tap;          ///< N
  Axis coordinate;   ///< C
};

/// The length that each letter must have, unless it is 1. With 0, any will do.
using Lengths = std::map<char, std::size_t>;

/// By the names of the variable's dimensions if they fit `lengths`, or else by the first of `orders` that
/// does. Empty if none does.
[[nodiscard]] std::optional<Axes> find_axes(const File& file, const std::string& name, const Lengths& lengths,
                                            std::initializer_list<const char*> orders);

}  // namespace sectord::io::unpacker
