# SPDX-License-Identifier: GPL-3.0-or-later
# Each NAME.cc becomes build/bench/NAME. Only `make benchmarks` builds them.
add_custom_target(benchmarks)
file(GLOB bench_sources CONFIGURE_DEPENDS *.cc)
foreach(source ${bench_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(${name} PRIVATE weaksignal_kernels ${CMAKE_DL_LIBS})
    add_dependencies(benchmarks ${name})
endforeach()
