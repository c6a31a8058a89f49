elastune_library(ui . PUBLIC elastune_sim elastune_render imgui_with_backends PRIVATE nlohmann_json::nlohmann_json)
