cmake_minimum_required(VERSION 3.22)
project(Example CXX)

find_package(Elastune 1.0 REQUIRED)

add_executable(example ../main.cpp)
target_link_libraries(example PRIVATE elastune::material)
