find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(OpenSSL REQUIRED)

# Not a library: subcommands register themselves, and a linker would leave them out of one.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(sectortool ${sources})
sectord_export_headers(sectortool clients/tool)
sectord_precompile(sectortool)
target_link_libraries(sectortool PRIVATE sectord_survey sectord_page sectord_jack sectord_sound sectord_network OpenSSL::Crypto
                      CLI11::CLI11 fmt::fmt)
# The time goes into the core; here, a quick build counts for more.
target_compile_options(sectortool PRIVATE -O1)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_DEFINITIONS SECTORD_VERSION="${PROJECT_VERSION}")
