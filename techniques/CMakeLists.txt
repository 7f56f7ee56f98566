# Each folder is a library of its own, so that no technique can include another.
add_library(ctrbmc_techniques INTERFACE)
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */technique.c)
foreach(entry ${entries})
  get_filename_component(name ${entry} DIRECTORY)
  ctrbmc_stage(${name} FOLDER ${name} USES prove)
  target_link_libraries(ctrbmc_techniques INTERFACE ctrbmc_${name})
endforeach()
