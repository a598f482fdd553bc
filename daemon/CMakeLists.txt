pkg_check_modules(SYSTEMD REQUIRED IMPORTED_TARGET libsystemd)
pkg_check_modules(LIBLO REQUIRED IMPORTED_TARGET liblo)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(OpenSSL REQUIRED)

sectord_part(sectord_daemon daemon)
sectord_precompile(sectord_daemon)
target_compile_definitions(sectord_daemon PRIVATE SECTORD_VERSION="${PROJECT_VERSION}")
# The time goes into the core; here, a quick build counts for more.
target_compile_options(sectord_daemon PRIVATE -O1)
target_link_libraries(sectord_daemon
  PUBLIC sectord_core sectord_sound sectord_survey sectord_messages Threads::Threads
  PRIVATE sectord_standard_schemas PkgConfig::GRPC sectord_jack sectord_process sectord_network spdlog::spdlog fmt::fmt CLI11::CLI11
          Boost::headers OpenSSL::SSL PkgConfig::SYSTEMD PkgConfig::LIBLO)

# The messages of gRPC's health and reflection services.
set(schemas grpc/health/v1/health grpc/reflection/v1alpha/reflection)
find_path(GRPC_PROTO_DIR grpc/health/v1/health.proto PATHS /usr/share/grpc-proto /usr/local/share/grpc-proto REQUIRED)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
add_library(sectord_standard_schemas STATIC)
foreach(schema IN LISTS schemas)
  add_custom_command(
    OUTPUT ${generated}/${schema}.pb.cc ${generated}/${schema}.pb.h DEPENDS ${GRPC_PROTO_DIR}/${schema}.proto
    COMMAND ${PROTOC} -I ${GRPC_PROTO_DIR} --cpp_out=${generated} ${schema}.proto VERBATIM)
  target_sources(sectord_standard_schemas PRIVATE ${generated}/${schema}.pb.cc)
endforeach()
target_include_directories(sectord_standard_schemas SYSTEM PUBLIC ${generated})
target_link_libraries(sectord_standard_schemas PUBLIC PkgConfig::PROTOBUF)
target_compile_options(sectord_standard_schemas PRIVATE -O0 -w)

add_executable(sectord main.cpp)
target_link_libraries(sectord PRIVATE sectord_daemon)
add_dependencies(sectord sectord-jack)
