find_package(CLI11 2.1 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
add_executable(elastune ${sources})
elastune_configure(elastune)
target_compile_definitions(elastune PRIVATE ELASTUNE_VERSION="${PROJECT_VERSION}")
target_link_libraries(elastune PRIVATE elastune_scene CLI11::CLI11 nlohmann_json::nlohmann_json)
if(TARGET elastune_ui)
  target_link_libraries(elastune PRIVATE elastune_ui)
endif()
if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/window.cpp)
  file(CONFIGURE OUTPUT no_window.cpp CONTENT
       "#include \"app/window.h\"\nint elastune::runWindow(const std::filesystem::path&) { return 2; }\n")
  target_sources(elastune PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/no_window.cpp)
endif()

# Reading arguments and printing results take no time to run, but long to optimize.
file(GLOB unhurried command_line.cpp commands/*.cpp)
set_source_files_properties(${unhurried} PROPERTIES COMPILE_OPTIONS -O0)
