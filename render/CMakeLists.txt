elastune_library(render . PUBLIC elastune_mesh glad PRIVATE elastune_assets)
