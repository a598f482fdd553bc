# A JACK client that plays a room, for the system tests, the tablet's and the benchmarks.
add_executable(sectord_venue main.cpp)
set_target_properties(sectord_venue PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(sectord_venue PRIVATE sectord_reference sectord_jack)
