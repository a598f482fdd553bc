#pragma once

#include <filesystem>
#include <memory>

#include "core/array/measured.hpp"

namespace sectord::io {

/// The impulse responses of an array or a head from one distance, with their delays applied, at the file's
/// own rate. A child process reads the file, so a damaged one cannot crash the caller. Throws
/// std::invalid_argument.
[[nodiscard]] ImpulseResponses read_sofa(const std::filesystem::path& file);

/// The same object for as long as someone holds it and the file keeps its size and time. Throws
/// std::invalid_argument.
[[nodiscard]] std::shared_ptr<const MeasuredResponses> shared_sofa(const std::filesystem::path& file);

/// Throws std::invalid_argument unless `responses`, which came from `file`, have that many receivers.
void require_receivers(const ImpulseResponses& responses, int count, const std::filesystem::path& file);

}  // namespace sectord::io
