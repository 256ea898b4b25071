cmake_minimum_required(VERSION 3.22)
project(round_the_body LANGUAGES CXX)

find_package(creepwave REQUIRED)

add_executable(round_the_body round_the_body.cpp)
target_link_libraries(round_the_body PRIVATE creepwave::creepwave)
