# Quick builds: precompiled headers, and a compiler cache and a fast linker where they are installed.
find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With a base directory, checkouts in different folders share their results. The sloppiness is what ccache
  # asks for with precompiled headers.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
                                  CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE_PROGRAM})
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=lld SECTORD_HAS_LLD)
if(SECTORD_HAS_LLD)
  add_link_options(-fuse-ld=lld)
endif()

# For a target of many files that use the messages: half of their time goes into these headers. Further
# arguments are more of them. scripts/tidy.py leaves them out, so each file still needs its own includes.
function(sectord_precompile target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <chrono> <cmath> <complex> <filesystem> <functional> <map> <mutex> <optional> <set> <span> <sstream>
    <thread> <fmt/format.h> <google/protobuf/descriptor.pb.h> <google/protobuf/message.h> ${ARGN})
  # With them, GCC 12 sees false overruns in std::string.
  target_compile_options(${target} PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess;-Wno-array-bounds>")
endfunction()
