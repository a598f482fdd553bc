# A Debian package of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sectord project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "live spatial renderer for spherical microphone arrays")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Renders an Eigenmike em32, or Ambisonics, from JACK to any loudspeaker layout
by higher-order directional audio coding, controlled over gRPC or from a tablet.")
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_STRIP_FILES ON)
# The units and /etc are placed by the final prefix, so the install scripts must see it.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# libmysofa1 has the default head for binaural output, and procps the `kill` that reloads.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libmysofa1, jackd2 | jackd | pipewire-jack, procps, systemd | systemd-standalone-sysusers")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS zita-njbridge)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, libfftw3-dev, libhwy-dev, libqhull-dev")
foreach(name conffiles postinst prerm postrm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/systemd/debian/${name})
endforeach()
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
install(FILES systemd/debian/copyright DESTINATION share/doc/sectord)
include(CPack)
