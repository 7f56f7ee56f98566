ctrbmc_stage(support)
target_link_libraries(ctrbmc_support PUBLIC m)
set_source_files_properties(floating.c PROPERTIES COMPILE_OPTIONS -frounding-math)
