# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(CPPUNIT_LIBRARY IMPORTED_TARGET cppunit)
if(NOT CPPUNIT_LIBRARY_FOUND)
    message(WARNING "CppUnit (libcppunit-dev) is missing: no test will be built")
    return()
endif()

# lib/**/qa_NAME.cc holds the fixture qa_NAME.
file(GLOB_RECURSE kernel_tests CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/qa_*.cc)
add_executable(qa_kernels qa_main.cc support.cc ${kernel_tests})
target_include_directories(qa_kernels PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(qa_kernels PRIVATE
    WEAKSIGNAL_VECTORS="${CMAKE_CURRENT_SOURCE_DIR}/vectors")
target_compile_options(qa_kernels PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(qa_kernels PRIVATE weaksignal_kernels PkgConfig::CPPUNIT_LIBRARY)
foreach(source ${kernel_tests})
    get_filename_component(name ${source} NAME_WE)
    add_test(NAME kernels.${name} COMMAND qa_kernels ${name})
    set_tests_properties(kernels.${name} PROPERTIES TIMEOUT 600)
endforeach()

set(environment
    PYTHONPATH=${PROJECT_BINARY_DIR}/test_modules:${CMAKE_CURRENT_SOURCE_DIR}
    PYTHONDONTWRITEBYTECODE=1
    GRC_BLOCKS_PATH=${PROJECT_SOURCE_DIR}/grc
    QT_QPA_PLATFORM=offscreen
    WEAKSIGNAL_COMMAND=$<TARGET_FILE:weaksignal>)
file(GLOB python_tests CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/weaksignal/qa_*.py qa_*.py)
foreach(source ${python_tests})
    get_filename_component(name ${source} NAME_WE)
    add_test(NAME python.${name} COMMAND ${PYTHON_EXECUTABLE} ${source} -v)
    set_tests_properties(python.${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
endforeach()
