# SPDX-License-Identifier: GPL-3.0-or-later
install(TARGETS weaksignal)
install(TARGETS gnuradio-weaksignal EXPORT gnuradio-weaksignal-targets)
install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY grc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/weaksignal
    PATTERN *.py EXCLUDE PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs/ TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES apps/completion.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME weaksignal)

set(manual ${PROJECT_BINARY_DIR}/weaksignal.1.gz)
add_custom_command(OUTPUT ${manual} DEPENDS weaksignal apps/make_manual.py
    COMMAND ${PYTHON_EXECUTABLE} ${PROJECT_SOURCE_DIR}/apps/make_manual.py $<TARGET_FILE:weaksignal> ${manual})
add_custom_target(manual ALL DEPENDS ${manual})
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-weaksignal)
write_basic_package_version_file(gnuradio-weaksignalConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT gnuradio-weaksignal-targets NAMESPACE gnuradio:: DESTINATION ${package_dir})
install(FILES cmake/gnuradio-weaksignalConfig.cmake
    ${PROJECT_BINARY_DIR}/gnuradio-weaksignalConfigVersion.cmake DESTINATION ${package_dir})

install(CODE "set(python \"${PYTHON_EXECUTABLE}\")")
install(SCRIPT cmake/advise.cmake)
add_custom_target(uninstall COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/cmake/uninstall.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gr-weaksignal maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "weak-signal, telemetry and keyboard modes for GNU Radio")
set(CPACK_PACKAGE_DESCRIPTION "Blocks, example flowgraphs, labs and the weaksignal command, for JT65,
FT8 and their family, IRIG 106 telemetry, and keyboard modes.")
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The bindings suit one version of Python. Debian's gnuradio omits what Companion needs of GTK.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuradio (>= 3.10), gir1.2-gtk-3.0, python3-numpy, python3-pyqt5, \
python3 (>= ${python_version}~), python3 (<< ${python_version}.999)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gnuradio-dev)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, soapysdr-module-rtlsdr, uhd-host")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/debian/prerm)
include(CPack)
