# Writes command_list.h, with one COMMAND(name) for each file in src/cli/commands.
file(GLOB commands CONFIGURE_DEPENDS src/cli/commands/*.c)
list(TRANSFORM commands REPLACE ".*/(.*)\\.c$" "COMMAND(\\1)\n")
string(JOIN "" command_list ${commands})
file(CONFIGURE OUTPUT generated/command_list.h CONTENT "${command_list}")
target_include_directories(escapement_core PUBLIC ${PROJECT_BINARY_DIR}/generated)
