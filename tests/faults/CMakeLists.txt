# The program again, with each function that inject.c wraps routed through it.
file(STRINGS inject.c wraps REGEX "^WRAP")
list(TRANSFORM wraps REPLACE "^[A-Z_]+\\(([A-Za-z0-9_]+),.*" "LINKER:--wrap=\\1")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS inject.c)

add_executable(faulty_escapement inject.c ${PROJECT_SOURCE_DIR}/src/cli/main.c)
target_link_libraries(faulty_escapement PRIVATE escapement_core)
target_link_options(faulty_escapement PRIVATE ${wraps})
