elastune_library(ui . PUBLIC elastune_scene elastune_render PkgConfig::IMGUI glfw ${CMAKE_DL_LIBS}
                 PRIVATE nlohmann_json::nlohmann_json)
# Distributions differ in whether the back ends' headers have a folder of their own.
find_path(IMGUI_BACKENDS_DIR imgui_impl_glfw.h HINTS ${IMGUI_INCLUDE_DIRS} PATH_SUFFIXES backends REQUIRED)
target_include_directories(elastune_ui SYSTEM PUBLIC ${IMGUI_BACKENDS_DIR})
target_compile_definitions(elastune_ui PUBLIC GLFW_INCLUDE_NONE)
