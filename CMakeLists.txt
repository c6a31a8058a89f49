cmake_minimum_required(VERSION 3.22)
project(Elastune VERSION 1.0.0 LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# The hot loops are explicit SIMD, so -O3 would only lengthen the build.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

option(ELASTUNE_WERROR "Treat compiler warnings as errors" OFF)
option(ELASTUNE_TESTS "Build the tests and the benchmark" ON)

# The compiler settings of every target of ours.
function(elastune_configure target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                                           $<$<BOOL:${ELASTUNE_WERROR}>:-Werror>)
endfunction()

# One static library per folder. What it links states which folders it may use.
function(elastune_library name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    file(CONFIGURE OUTPUT empty.cpp CONTENT "")
    set(sources ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
  endif()
  add_library(elastune_${name} STATIC ${sources})
  elastune_configure(elastune_${name})
  target_link_libraries(elastune_${name} ${ARGN})
endfunction()

include(third_party/dependencies.cmake)
include(third_party/window.cmake)
add_subdirectory(assets)
add_subdirectory(core)
foreach(folder render ui app)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
if(ELASTUNE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
