# SPDX-License-Identifier: GPL-3.0-or-later
find_package(pybind11 REQUIRED)
set(package_dir ${PROJECT_BINARY_DIR}/test_modules/gnuradio/weaksignal)

file(GLOB binding_sources CONFIGURE_DEPENDS bindings/*.cc)
pybind11_add_module(weaksignal_python NO_EXTRAS ${binding_sources})
target_link_libraries(weaksignal_python PRIVATE gnuradio-weaksignal)
target_compile_options(weaksignal_python PRIVATE $<$<CONFIG:Release>:-O0>)
set_target_properties(weaksignal_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package_dir})

# Links make the build tree a package that imports without being installed.
file(GLOB python_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py)
list(FILTER python_sources EXCLUDE REGEX "^qa_")
file(MAKE_DIRECTORY ${package_dir})
foreach(source ${python_sources})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${package_dir}/${source} SYMBOLIC)
endforeach()

if(CMAKE_INSTALL_PREFIX STREQUAL "/usr" AND EXISTS /etc/debian_version)
    # GNU Radio's own choice for this prefix is a folder that Debian's Python does not search.
    set(GR_PYTHON_DIR lib/python3/dist-packages)
endif()
include(GrPython)
install(TARGETS weaksignal_python DESTINATION ${GR_PYTHON_DIR}/gnuradio/weaksignal)
install(FILES ${python_sources} DESTINATION ${GR_PYTHON_DIR}/gnuradio/weaksignal)
