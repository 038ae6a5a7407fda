# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS *.cc)
add_executable(weaksignal ${command_sources})
target_include_directories(weaksignal PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(weaksignal PRIVATE WEAKSIGNAL_VERSION="${PROJECT_VERSION}")
target_compile_options(weaksignal PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(weaksignal PRIVATE weaksignal_kernels Boost::program_options)
