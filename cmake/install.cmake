# SPDX-License-Identifier: GPL-3.0-or-later
install(TARGETS weaksignal)
install(TARGETS gnuradio-weaksignal EXPORT gnuradio-weaksignal-targets)
install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY grc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/weaksignal)
install(DIRECTORY docs/ TYPE DOC)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-weaksignal)
install(EXPORT gnuradio-weaksignal-targets NAMESPACE gnuradio:: DESTINATION ${package_dir})
install(FILES cmake/gnuradio-weaksignalConfig.cmake DESTINATION ${package_dir})
