find_package(CLI11 2.1 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
add_executable(elastune ${sources})
elastune_configure(elastune)
target_compile_definitions(elastune PRIVATE ELASTUNE_VERSION="${PROJECT_VERSION}")
target_link_libraries(elastune PRIVATE elastune_ui elastune_sim CLI11::CLI11 nlohmann_json::nlohmann_json)

elastune_compile_by_folder(elastune)
# Reading arguments and printing results take no time to run, but long to optimize.
target_compile_options(elastune PRIVATE -O0)
