# SPDX-License-Identifier: GPL-3.0-or-later
# Another project that uses the installed blocks.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES CXX C)
find_package(gnuradio-weaksignal 1.0 REQUIRED)
add_executable(consumer consumer.cpp)
target_link_libraries(consumer gnuradio::gnuradio-weaksignal)
