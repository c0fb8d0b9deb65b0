# What find_package(Escapement) loads: the program as Escapement::escapement, and
#
#   escapement_add_film(<target> SCENE <file> [OUTPUT <file>] [EXCLUDE_FROM_ALL]
#                       [SET <key>=<value>...] [OPTIONS <flag>...] [DEPENDS <file or target>...])
#
# docs/ci.md explains the arguments.
include("${CMAKE_CURRENT_LIST_DIR}/EscapementTargets.cmake")

function(escapement_add_film target)
    cmake_parse_arguments(PARSE_ARGV 1 film "EXCLUDE_FROM_ALL" "SCENE;OUTPUT" "SET;OPTIONS;DEPENDS")
    if(DEFINED film_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "escapement_add_film: unknown arguments: ${film_UNPARSED_ARGUMENTS}")
    elseif(NOT DEFINED film_SCENE)
        message(FATAL_ERROR "escapement_add_film: SCENE is missing")
    endif()
    if(NOT DEFINED film_OUTPUT)
        set(film_OUTPUT "${target}.mp4")
    endif()
    set(all ALL)
    if(film_EXCLUDE_FROM_ALL)
        set(all "")
    endif()
    get_filename_component(scene "${film_SCENE}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_SOURCE_DIR}")
    get_filename_component(output "${film_OUTPUT}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")

    set(step COMMAND Escapement::escapement render "${scene}" --output "${output}" --if-changed
             ${film_OPTIONS})
    foreach(setting IN LISTS film_SET)
        list(APPEND step "--set=${setting}")
    endforeach()
    # One render uses the whole device, so Ninja should run them one at a time, showing progress.
    list(APPEND step WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" USES_TERMINAL VERBATIM
                     DEPENDS "${scene}" ${film_DEPENDS})

    # Where it can, the program judges what has changed: it also knows the files that a scene names.
    string(TOLOWER "${film_OUTPUT}" name)
    if(name MATCHES "\\.(mp4|mov|mkv|webm)$")
        add_custom_target(${target} ${all} ${step} BYPRODUCTS "${output}")
    elseif(name MATCHES "%[0-9]*d")
        add_custom_target(${target} ${all} ${step})
    else()
        add_custom_command(OUTPUT "${output}" ${step} Escapement::escapement)
        add_custom_target(${target} ${all} DEPENDS "${output}")
    endif()
    set_target_properties(${target} PROPERTIES ESCAPEMENT_OUTPUT "${output}")
endfunction()
