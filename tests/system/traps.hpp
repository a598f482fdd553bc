#pragma once

#include "tests/harness/process.hpp"

namespace sectord::harness {

/// Holds a program's threads inside functions; see tests/audit/callback_trap.cpp.
struct Traps {
  [[nodiscard]] Command environment() const {
    return {"LD_PRELOAD=" SECTORD_CALLBACK_TRAP ":" + program("no_jack_metadata.so"),
            "SECTORD_TRAP_FILE=" + folder.path("")};
  }
  void set(const std::string& function) const { std::ignore = folder.write(function, ""); }
  void lift(const std::string& function) const { std::filesystem::remove(folder.path(function)); }

  Folder folder;
};

}  // namespace sectord::harness
