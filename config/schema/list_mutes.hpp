#pragma once

#include "config/schema/keys.hpp"

// Spots and beams change as whole lists, so their mutes have no keys that undo could leave out.
namespace sectord::config {

/// Drops from `keys` the lists in which only mutes differ.
void drop_lists_only_muted(Keys& keys, const v1::Settings& before, const v1::Settings& after);

/// `next`, the result of a step from `origin`, with the spots and beams muted that are so in `present`. One
/// that plays at present is muted only if the step itself mutes it.
[[nodiscard]] v1::Settings with_list_mutes_kept(v1::Settings next, const v1::Settings& origin,
                                                const v1::Settings& present);

}  // namespace sectord::config
