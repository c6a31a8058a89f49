# For the fuzz preset only. The scene reader's few files are compiled here, which leaves the solver out.
set(scene_sources fitting/fitting_json fitting/lab_source_json fitting/measurements file/migrate file/parts_json file/path_json file/scene_json file/scene_keys
                  models/builtin_models models/sculpted_surface models/shapes placement scene selection)
list(TRANSFORM scene_sources REPLACE ".+" "${PROJECT_SOURCE_DIR}/core/scene/\\0.cpp")
add_executable(fuzzer entry.cpp targets.cpp ${scene_sources})
elastune_configure(fuzzer)
target_link_libraries(fuzzer PRIVATE elastune_io elastune_material elastune_assets nlohmann_json::nlohmann_json
                                     PkgConfig::LIBZIP)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
