# Preloaded into the real daemon. Its thread-local storage must be there from the start, or reaching it could
# itself allocate.
add_library(sectord_callback_audit MODULE callback_audit.cpp ../support/realtime_guard.cpp)
sectord_export_headers(sectord_callback_audit tests/support)
target_compile_options(sectord_callback_audit PRIVATE -ftls-model=initial-exec)
target_link_libraries(sectord_callback_audit PRIVATE ${CMAKE_DL_LIBS})

add_library(sectord_callback_trap MODULE callback_trap.cpp)
target_link_libraries(sectord_callback_trap PRIVATE ${CMAKE_DL_LIBS})

add_library(sectord_slow_notifications MODULE slow_notifications.cpp)

add_library(sectord_steady_clock MODULE steady_clock.cpp)
