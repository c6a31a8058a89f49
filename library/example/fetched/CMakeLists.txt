cmake_minimum_required(VERSION 3.22)
project(Example CXX)

include(FetchContent)
set(ELASTUNE_URL "" CACHE STRING "The git URL of Elastune")
FetchContent_Declare(Elastune GIT_REPOSITORY "${ELASTUNE_URL}" GIT_TAG main)
FetchContent_MakeAvailable(Elastune)

add_executable(example ../main.cpp)
target_link_libraries(example PRIVATE elastune::material)
