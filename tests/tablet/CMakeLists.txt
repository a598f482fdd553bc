if(NOT TARGET sectord_tablet)
  return()
endif()

# Each NAME_test.mjs is the test Tablet.NAME.
file(GLOB suites CONFIGURE_DEPENDS *_test.mjs)
foreach(suite IN LISTS suites)
  string(REGEX REPLACE ".*/(.*)_test.mjs" "Tablet.\\1" name ${suite})
  add_test(NAME ${name} COMMAND node ${suite})
  # Alone, because its tabs fill two cores, and a page that is starved for 2.5 s goes stale and takes no taps.
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 RUN_SERIAL ON
                       ENVIRONMENT SECTORD_BIN_DIR=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()
