# SPDX-License-Identifier: GPL-3.0-or-later
# The kernels and their tests for 64-bit ARM: a project of its own, which tools/test-arm builds.
# Libraries come from ARM_ROOT, and headers, which are the same on every processor, from the system.
cmake_minimum_required(VERSION 3.18)
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -cpu cortex-a72 -L ${ARM_ROOT})
project(weaksignal-arm VERSION 0 LANGUAGES CXX)
include(../../cmake/compiler.cmake)

function(import_library target file)
    file(GLOB path ${ARM_ROOT}/usr/lib/aarch64-linux-gnu/lib${file}.so.*)
    list(GET path 0 path)
    add_library(${target} INTERFACE IMPORTED)
    target_link_libraries(${target} INTERFACE ${path})
endfunction()

import_library(fmt::fmt fmt)
import_library(gnuradio::gnuradio-fft gnuradio-fft)
import_library(gnuradio::gnuradio-runtime gnuradio-runtime)
import_library(PkgConfig::CPPUNIT_LIBRARY cppunit*)
import_library(PkgConfig::FFTW fftw3f)
import_library(PkgConfig::HWY hwy)
import_library(PkgConfig::SOUNDFILE sndfile)
import_library(PNG::PNG png16)
import_library(spdlog::spdlog spdlog)
import_library(Volk::volk volk)
target_link_libraries(gnuradio::gnuradio-fft INTERFACE spdlog::spdlog)
target_compile_definitions(spdlog::spdlog INTERFACE
    SPDLOG_COMPILED_LIB SPDLOG_FMT_EXTERNAL SPDLOG_SHARED_LIB)
add_library(nlohmann_json::nlohmann_json INTERFACE IMPORTED)
find_package(Threads REQUIRED)
add_link_options(LINKER:--allow-shlib-undefined)

enable_testing()
add_compile_definitions(HWY_COMPILE_ALL_ATTAINABLE) # the scalar target, to hold NEON to
add_subdirectory(../../lib lib)
set(kernel_test_timeout 3600)
include(../kernel_tests.cmake)
