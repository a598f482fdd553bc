#pragma once

#include "config/schema/formats/table.hpp"

namespace sectord::config {

/// Gives a table without channels those that its loudspeakers' numbers stand for. Warns if it takes numbers
/// that differ from the order of the rows, and if it cannot take them.
void number_channels(Table& table);

}  // namespace sectord::config
