# Run while installing: has the program write its own manual page and shell completions.
# install.cmake sets `program`, and the folders `man` and `data`.

# Further arguments are a command that the text is piped through.
function(install_help format path)
    get_filename_component(path "${path}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
    set(staged "$ENV{DESTDIR}${path}")
    get_filename_component(folder "${staged}" DIRECTORY)
    message(STATUS "Installing: ${staged}")
    file(MAKE_DIRECTORY "${folder}")
    execute_process(COMMAND "${program}" help ${format} ${ARGN}
                    OUTPUT_FILE "${staged}" COMMAND_ERROR_IS_FATAL ANY)
    file(CHMOD "${staged}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
    set(CMAKE_INSTALL_MANIFEST_FILES ${CMAKE_INSTALL_MANIFEST_FILES} "${path}" PARENT_SCOPE)
endfunction()

# Debian's zsh looks in site-functions only under /usr/local.
set(zsh_folder site-functions)
if(CMAKE_INSTALL_PREFIX MATCHES "/usr$" AND EXISTS /etc/debian_version)
    set(zsh_folder vendor-completions)
endif()

install_help(man "${man}/man1/escapement.1.gz" COMMAND gzip -9n)
install_help(bash "${data}/bash-completion/completions/escapement")
install_help(zsh "${data}/zsh/${zsh_folder}/_escapement")
install_help(fish "${data}/fish/vendor_completions.d/escapement.fish")
