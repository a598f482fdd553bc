find_package(fmt REQUIRED)
pkg_check_modules(EBUR128 REQUIRED IMPORTED_TARGET libebur128)
pkg_check_modules(JACK REQUIRED IMPORTED_TARGET jack)
pkg_check_modules(NETCDF REQUIRED IMPORTED_TARGET netcdf)
pkg_check_modules(SOXR REQUIRED IMPORTED_TARGET soxr)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)

sectord_part(sectord_text io/text)
target_link_libraries(sectord_text PUBLIC fmt::fmt)

sectord_part(sectord_process io/process)

sectord_part(sectord_network io/network)
target_link_libraries(sectord_network PRIVATE sectord_text)

sectord_part(sectord_sound io/sound)
target_link_libraries(sectord_sound PUBLIC sectord_text sectord_core PkgConfig::SNDFILE PRIVATE PkgConfig::EBUR128 PkgConfig::SOXR)

sectord_part(sectord_page io/page)
target_link_libraries(sectord_page PUBLIC sectord_text sectord_core)
target_compile_options(sectord_page PRIVATE -O1)

# Only the program that the library starts links netCDF.
sectord_part(sectord_sofa io/sofa)
target_link_libraries(sectord_sofa PUBLIC sectord_core PRIVATE sectord_text sectord_process)
get_target_property(sofa_sources sectord_sofa SOURCES)
list(FILTER sofa_sources EXCLUDE REGEX "/sofa/unpacker/")
set_target_properties(sectord_sofa PROPERTIES SOURCES "${sofa_sources}")
file(GLOB unpacker_sources CONFIGURE_DEPENDS sofa/unpacker/*.cpp)
add_executable(sectord-sofa ${unpacker_sources})
sectord_export_headers(sectord-sofa io/sofa)
sectord_export_headers(sectord-sofa core/sphere)
target_link_libraries(sectord-sofa PRIVATE PkgConfig::NETCDF)
add_dependencies(sectord_sofa sectord-sofa)

sectord_part(sectord_jack io/jack)
target_link_libraries(sectord_jack PUBLIC PkgConfig::JACK Threads::Threads ${CMAKE_DL_LIBS})
# Only libjack calls the functions in no_metadata.cpp and late_unmap.cpp, so the linker must be told to keep them.
target_link_options(sectord_jack INTERFACE LINKER:--undefined=db_env_create
                    LINKER:--export-dynamic-symbol=db_env_create LINKER:--undefined=munmap
                    LINKER:--export-dynamic-symbol=munmap)
add_executable(sectord-jack jack/main.cpp)
target_link_libraries(sectord-jack PRIVATE sectord_jack)

# Preloaded into the jackd of the demo and of the tests, so that it neither locks the database nor hangs on it.
add_library(no_jack_metadata MODULE jack/no_metadata.cpp)
set_target_properties(no_jack_metadata PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_dependencies(sectord_jack no_jack_metadata)
