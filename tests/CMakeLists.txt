find_package(doctest REQUIRED)

set(ELASTUNE_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "Folder whose data/ holds public meshes and curves; tests that need them skip without it")

add_library(elastune_test_main STATIC main.cpp)
elastune_configure(elastune_test_main)
target_link_libraries(elastune_test_main PUBLIC doctest::doctest)
target_compile_definitions(elastune_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
    PRIVATE ELASTUNE_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}" ELASTUNE_DATA_DIR="${ELASTUNE_SHARED_DIR}/data")

# One program per library, from the folder that mirrors it and all below.
file(GLOB_RECURSE unclaimed_tests CONFIGURE_DEPENDS *_test.cpp)
function(elastune_test name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    message(FATAL_ERROR "There are no tests in tests/${folder}.")
  endif()
  list(REMOVE_ITEM unclaimed_tests ${sources})
  set(unclaimed_tests ${unclaimed_tests} PARENT_SCOPE)
  add_executable(test_${name} ${sources})
  elastune_configure(test_${name})
  elastune_compile_by_folder(test_${name})
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE elastune_test_main elastune_${name} ${ARGN})
  add_test(NAME ${name} COMMAND test_${name} --source-file-exclude=*abuse_test.cpp,*simulation_test.cpp
                              "--test-suite-exclude=public data")
endfunction()

elastune_test(base core/base OpenMP::OpenMP_CXX nlohmann_json::nlohmann_json)
elastune_test(system core/system Threads::Threads)
elastune_test(material core/material nlohmann_json::nlohmann_json)
elastune_test(mesh core/mesh elastune_model)
elastune_test(io core/io PkgConfig::DRACO PkgConfig::LIBZIP PkgConfig::LZ4 PkgConfig::LZMA)
elastune_test(fem core/fem PkgConfig::HIGHWAY OpenMP::OpenMP_CXX)
elastune_test(scene core/scene elastune_sim nlohmann_json::nlohmann_json)
elastune_test(sim core/sim)
# These can be run apart: the first under the sanitizers, the second because it is long.
add_test(NAME threads COMMAND test_sim --source-file=*simulation_test.cpp)
add_test(NAME abuse COMMAND test_sim --source-file=*abuse_test.cpp "--test-suite-exclude=public data")
foreach(name material io scene sim)
  add_test(NAME ${name}_public_data COMMAND test_${name} "--test-suite=public data")
  set_tests_properties(${name}_public_data PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
elastune_test(library library)
elastune_test(render render)
elastune_test(ui ui)

# The fuzz targets, run on their seeds without a fuzzer.
add_library(elastune_fuzz INTERFACE)
elastune_test(fuzz fuzz elastune_scene nlohmann_json::nlohmann_json PkgConfig::LIBZIP)

if(unclaimed_tests)
  message(FATAL_ERROR "These tests belong to no program; add their folder above: ${unclaimed_tests}")
endif()

# Each Python file runs the built program, or the scripts, from outside.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
file(GLOB_RECURSE python_tests CONFIGURE_DEPENDS *_test.py)
foreach(file ${python_tests})
  cmake_path(GET file STEM module)
  cmake_path(GET file PARENT_PATH folder)
  add_test(NAME ${module} COMMAND Python3::Interpreter -B -m unittest ${module} WORKING_DIRECTORY ${folder})
  set_tests_properties(${module} PROPERTIES ENVIRONMENT ELASTUNE=$<TARGET_FILE:elastune>
                       SKIP_REGULAR_EXPRESSION "\nOK \\(skipped=")
endforeach()
