pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-cpp)
pkg_check_modules(PUGIXML REQUIRED IMPORTED_TARGET pugixml)
find_package(fmt REQUIRED)

# Each file becomes one initialiser of a table, {name, text}.
function(embed_files output)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(table "")
  foreach(path IN LISTS ARGN)
    get_filename_component(name ${path} NAME)
    file(READ ${path} text)
    string(APPEND table "{\"${name}\", R\"yaml(${text})yaml\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "@table@" @ONLY)
endfunction()

file(GLOB layouts CONFIGURE_DEPENDS layouts/*.yaml)
embed_files(layout_files.inc ${layouts})
embed_files(array_files.inc arrays/em32.yaml arrays/em64.yaml arrays/zm1.yaml)

# Text and messages. It needs no signal processing, so clients can link it.
sectord_part(sectord_schema config/schema)
sectord_precompile(sectord_schema)
target_include_directories(sectord_schema PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(sectord_schema PUBLIC sectord_messages sectord_text PRIVATE PkgConfig::YAML PkgConfig::PUGIXML fmt::fmt)
target_compile_options(sectord_schema PRIVATE -O1)

# From messages to the core's settings.
sectord_part(sectord_config config/mapping)
target_link_libraries(sectord_config PUBLIC sectord_schema sectord_sofa sectord_core)

# From what the microphone has found to messages, a proposed room and a report.
sectord_part(sectord_survey config/survey)
target_link_libraries(sectord_survey PUBLIC sectord_config PRIVATE sectord_page)
target_compile_options(sectord_survey PRIVATE -O1)
