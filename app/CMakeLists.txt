find_package(CLI11 2.1 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
add_executable(elastune ${sources})
elastune_configure(elastune)
target_compile_definitions(elastune PRIVATE ELASTUNE_VERSION="${PROJECT_VERSION}")
target_link_libraries(elastune PRIVATE elastune_ui elastune_scene CLI11::CLI11 nlohmann_json::nlohmann_json)

# Reading arguments and printing results take no time to run, but long to optimize.
file(GLOB unhurried command_line.cpp commands/*.cpp)
set_source_files_properties(${unhurried} PROPERTIES COMPILE_OPTIONS -O0)
