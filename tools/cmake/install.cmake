include(GNUInstallDirs)
install(TARGETS escapement)
