elastune_library(render . PUBLIC elastune_mesh glad PRIVATE elastune_assets PkgConfig::STB ${CMAKE_DL_LIBS})
target_include_directories(elastune_render SYSTEM PRIVATE ${EGL_INCLUDE_DIR})
