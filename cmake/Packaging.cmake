# Installation, and the .deb and the archive that CPack makes from it.
include(GNUInstallDirs)

install(TARGETS ctrbmc)

# install_generated(KIND NAME FOLDER): what `ctrbmc --generate KIND` prints.
function(install_generated kind name folder)
  set(file ${PROJECT_BINARY_DIR}/generated/${name})
  install(CODE "
    file(MAKE_DIRECTORY \"${PROJECT_BINARY_DIR}/generated\")
    execute_process(COMMAND \"$<TARGET_FILE:ctrbmc>\" --generate ${kind} OUTPUT_FILE \"${file}\"
                    COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${file} DESTINATION ${folder})
endfunction()

install_generated(man ctrbmc.1 ${CMAKE_INSTALL_MANDIR}/man1)
install_generated(bash ctrbmc ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install_generated(zsh _ctrbmc ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)

install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY scripts/competition DESTINATION ${CMAKE_INSTALL_DATADIR}/ctrbmc
        PATTERN __pycache__ EXCLUDE)

# The notices of the libraries that are linked into the program.
foreach(library cadical symfpu yaml jansson md)
  install(FILES /usr/share/doc/lib${library}-dev/copyright
          DESTINATION ${CMAKE_INSTALL_DOCDIR}/licenses RENAME ${library} OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The ctrbmc authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Proves that a C program cannot fail, or shows the inputs on which it does.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_SYSTEM_NAME linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# gcc preprocesses, and brings the headers; gcc-multilib has those for --32.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= 2.36), libstdc++6, gcc, libc6-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gcc-multilib)
include(CPack)
