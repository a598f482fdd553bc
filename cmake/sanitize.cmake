# Turns a build folder into one of ./run sanitize, which is made to compile quickly. A target that is not named
# here keeps its flags, so the compiler cache has it from the normal build.
set(SECTORD_SANITIZE "" CACHE STRING "thread, or address (with undefined behaviour); for tests only")
if(NOT SECTORD_SANITIZE)
  return()
endif()

# Debian's gRPC is not instrumented, and its headers are slow to compile.
function(keep_without_grpc target sources)
  get_target_property(kept ${target} SOURCES)
  list(FILTER kept INCLUDE REGEX ${sources})
  set_property(TARGET ${target} PROPERTY SOURCES ${kept})
  foreach(property LINK_LIBRARIES INTERFACE_LINK_LIBRARIES)
    get_target_property(libraries ${target} ${property})
    list(FILTER libraries EXCLUDE REGEX "sectord_api|GRPC")
    set_property(TARGET ${target} PROPERTY ${property} ${libraries})
  endforeach()
endfunction()

keep_without_grpc(sectord_harness "/(jack_server|process)\\.cpp$")
if(SECTORD_SANITIZE STREQUAL "thread")
  set(sanitizers -fsanitize=thread)
  set(programs thread_tests)
  set(libraries sectord_config sectord_daemon)
  keep_without_grpc(sectord_daemon "/daemon/(audio|control)/|/workers\\.cpp$")
  # The rest of the core is arithmetic on what these parts own.
  get_target_property(shared sectord_core SOURCES)
  list(FILTER shared INCLUDE REGEX "/core/(engine|handover|render|health|output)/")
  set_source_files_properties(${shared} TARGET_DIRECTORY sectord_core
                              PROPERTIES COMPILE_OPTIONS "${sanitizers};-O1;-g1;-w")
elseif(SECTORD_SANITIZE STREQUAL "address")
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  set(programs core_tests layout_tests scene_tests config_tests daemon_tests)
  set(libraries sectord_text sectord_schema sectord_config sectord_daemon)
  keep_without_grpc(sectord_daemon "/daemon/(audio|control|state|access)/|/osc/(arguments|backlog|edit|head_messages|key|orders|packet|transport|values)\\.cpp$|/(address|json|listen_plan|message_size|seam|workers)\\.cpp$")
  # The checks left out keep every vector out of the registers. A null or stray pointer still fails when used.
  target_compile_options(sectord_core PRIVATE ${sanitizers} -O1 -g1 -w -fno-sanitize-address-use-after-scope
                         -fno-sanitize=null,alignment,vptr,object-size,pointer-overflow,nonnull-attribute)
  # Most of the time goes into the matrix product, so it has only its reads and writes of the heap checked.
  set_source_files_properties(core/simd/algebra.cpp TARGET_DIRECTORY sectord_core
                              PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=undefined;--param=asan-stack=0")
  get_target_property(definitions sectord_core COMPILE_DEFINITIONS)
  list(TRANSFORM definitions REPLACE "HWY_SSSE3" "HWY_SSSE3|HWY_SSE4|HWY_AVX3|HWY_AVX3_DL")
  set_property(TARGET sectord_core PROPERTY COMPILE_DEFINITIONS ${definitions})
else()
  message(FATAL_ERROR "SECTORD_SANITIZE is thread or address, not ${SECTORD_SANITIZE}")
endif()

foreach(target IN LISTS libraries programs)
  target_compile_options(${target} PRIVATE ${sanitizers} -O0 -g1 -w)
endforeach()
foreach(target IN LISTS programs)
  target_link_options(${target} PRIVATE ${sanitizers})
endforeach()
add_custom_target(sanitized_tests DEPENDS ${programs})
