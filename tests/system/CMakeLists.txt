pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
set(test_properties ${takes_turns})
sectord_tests(system_tests sectord_harness PkgConfig::SNDFILE)
sectord_precompile(system_tests <gmock/gmock.h> <grpcpp/grpcpp.h>)
target_compile_definitions(system_tests PRIVATE SECTORD_CALLBACK_AUDIT="$<TARGET_FILE:sectord_callback_audit>"
                           SECTORD_SLOW_NOTIFICATIONS="$<TARGET_FILE:sectord_slow_notifications>"
                           SECTORD_CALLBACK_TRAP="$<TARGET_FILE:sectord_callback_trap>")
add_dependencies(system_tests sectord sectorctl sectortool sectord_callback_audit sectord_slow_notifications
                 sectord_callback_trap)
add_dependencies(system_tests sectord_venue)
