# SPDX-License-Identifier: GPL-3.0-or-later
# The libFuzzer programs: a project of its own, which tools/fuzz builds with Clang.
cmake_minimum_required(VERSION 3.18)
project(weaksignal-fuzzers LANGUAGES CXX)
get_filename_component(root ../.. ABSOLUTE)

set(CMAKE_CXX_STANDARD 17)
# UBSan's checks of pointers would take half the time, and AddressSanitizer sees their faults.
set(checks -fsanitize=address,undefined -fno-sanitize-recover=all
    -fno-sanitize=alignment,function,null,object-size,pointer-overflow,vptr)
add_compile_options(-O2 -gline-tables-only ${checks} -fsanitize=fuzzer-no-link)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_link_options(${checks} -fsanitize=fuzzer)
include_directories(${root} ${root}/lib)

# Only the parsers are instrumented. All else that they call comes from the ordinary build.
set(patterns
    io/audio_reader io/json_line io/sigmf io/text* io/wav*
    keyboard/jason_code keyboard/outgoing_text keyboard/picture keyboard/transcript keyboard/varicode
    message/*
    packet/aprs_* packet/ax25 packet/fields packet/hdlc packet/kiss
    slotted/jt65/codec slotted/live/channels slotted/msk144/short_message slotted/report
    telemetry/command_line telemetry/data_quality telemetry/packing telemetry/source_selector
    telemetry/test_pattern telemetry/transmitter_setup)
list(TRANSFORM patterns REPLACE ".+" "${root}/lib/\\0.cc")
file(GLOB parser_sources CONFIGURE_DEPENDS ${patterns})
list(FILTER parser_sources EXCLUDE REGEX "/qa_[^/]*$")
add_library(parsers OBJECT ${parser_sources} target.cc libfuzzer_entry.cc)
set_source_files_properties(target.cc PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)

file(GLOB target_sources CONFIGURE_DEPENDS targets/*.cc)
foreach(source ${target_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} parsers ${root}/build/lib/libweaksignal_kernels.a
        gnuradio-fft fftw3f fmt hwy png sndfile volk)
endforeach()
