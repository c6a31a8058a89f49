file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(elastune_bench ${sources})
elastune_configure(elastune_bench)
target_link_libraries(elastune_bench PRIVATE elastune_scene)
