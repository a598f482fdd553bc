# What `cmake --install` and the package hold. The folders are fixed, because the programs find their helper
# and the tablet page relative to themselves.
install(TARGETS sectord sectorctl sectortool DESTINATION bin)
install(TARGETS sectord-sofa sectord-jack DESTINATION libexec/sectord)
install(PROGRAMS systemd/relay.sh DESTINATION libexec/sectord RENAME sectord-relay)
install(DIRECTORY config/layouts config/arrays DESTINATION share/sectord)
install(DIRECTORY proto/sectord DESTINATION share/sectord/proto)
install(DIRECTORY clients/examples DESTINATION share/sectord USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(FILES config/sectord.yaml config/22.2.yaml DESTINATION share/sectord/examples)
install(DIRECTORY docs DESTINATION share/doc/sectord)
install(FILES README.md CONTRIBUTING.md LICENSE DESTINATION share/doc/sectord)

find_program(PYTHON_PROGRAM python3 REQUIRED)
foreach(program sectord sectorctl sectortool)
  set(page ${PROJECT_BINARY_DIR}/man/${program}.1.gz)
  add_custom_command(
    OUTPUT ${page} DEPENDS ${program} scripts/man_page.py
    COMMAND ${PYTHON_PROGRAM} ${PROJECT_SOURCE_DIR}/scripts/man_page.py $<TARGET_FILE:${program}> ${page} VERBATIM)
  list(APPEND man_pages ${page})
  install(FILES clients/completion.sh DESTINATION share/bash-completion/completions RENAME ${program})
endforeach()
add_custom_target(sectord_man_pages ALL DEPENDS ${man_pages})
install(FILES ${man_pages} DESTINATION share/man/man1)

# All that is installed, without the tests.
add_custom_target(sectord_programs)
add_dependencies(sectord_programs sectord sectorctl sectortool sectord-sofa sectord_man_pages)
if(TARGET sectord_tablet)
  add_dependencies(sectord_programs sectord_tablet)
endif()

install(FILES systemd/sysusers.conf DESTINATION lib/sysusers.d RENAME sectord.conf)
install(SCRIPT systemd/install.cmake)

# The core as a CMake package. A header in this list is a promise to outside programs.
foreach(header
    engine/engine engine/offline engine/plan engine/settings engine/analysis engine/buses engine/meters
    health/meters math/limits plan/buses plan/controls plan/plan plan/settings render/analysis sectors/settings
    array/ambisonics array/array array/measured array/microphone layout/layout math/dense mixing/decoding
    output/settings output/stimulus simd/matrix sources/settings sphere/turn sphere/direction sphere/harmonics sphere/patterns sphere/rotation)
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES core/${header}.hpp DESTINATION include/sectord/core/${folder})
endforeach()
set_target_properties(sectord_core PROPERTIES EXPORT_NAME core)
target_compile_features(sectord_core INTERFACE cxx_std_20)
install(TARGETS sectord_core EXPORT sectord-targets ARCHIVE DESTINATION lib INCLUDES DESTINATION include/sectord)
install(EXPORT sectord-targets NAMESPACE sectord:: DESTINATION lib/cmake/sectord)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(sectord-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/sectord-config.cmake ${PROJECT_BINARY_DIR}/sectord-config-version.cmake
        DESTINATION lib/cmake/sectord)
