# Real servers and clients for the tests of the daemon and of the whole system.
sectord_part(sectord_harness tests/harness)
target_compile_options(sectord_harness PRIVATE -O1)
target_compile_definitions(sectord_harness PUBLIC SECTORD_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_link_libraries(sectord_harness PUBLIC sectord_reference sectord_api sectord_jack)
target_compile_definitions(sectord_harness PRIVATE SECTORD_STEADY_CLOCK="$<TARGET_FILE:sectord_steady_clock>")
add_dependencies(sectord_harness sectord_steady_clock)
