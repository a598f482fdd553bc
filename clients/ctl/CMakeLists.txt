find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

sectord_part(sectord_ctl clients/ctl)
sectord_precompile(sectord_ctl <grpcpp/grpcpp.h>)
target_compile_definitions(sectord_ctl PRIVATE SECTORD_VERSION="${PROJECT_VERSION}")
target_compile_options(sectord_ctl PRIVATE -O0)  # It only waits and prints.
target_link_libraries(sectord_ctl PUBLIC sectord_schema PRIVATE sectord_api CLI11::CLI11 fmt::fmt)

add_executable(sectorctl main.cpp)
target_link_libraries(sectorctl PRIVATE sectord_ctl)
pkg_check_modules(QRENCODE REQUIRED IMPORTED_TARGET libqrencode)
target_link_libraries(sectord_ctl PRIVATE PkgConfig::QRENCODE)
