file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(FILTER folders EXCLUDE REGEX "[.]|^checker$|^python$")
qclift_library(qclift_client client ${folders})
target_link_libraries(qclift_client
  PUBLIC qclift_host
  PRIVATE absl::synchronization absl::time CLI11::CLI11 nlohmann_json::nlohmann_json OpenSSL::SSL)
set_source_files_properties(cli/command_line.cc PROPERTIES COMPILE_DEFINITIONS
  "QCLIFT_VERSION=\"${PROJECT_VERSION}\";QCLIFT_DESCRIPTION=\"${PROJECT_DESCRIPTION}\"")
# Nothing here is hot, and its headers are slow to optimise.
target_compile_options(qclift_client PRIVATE -O1)

add_executable(qclift main.cc)
target_link_libraries(qclift PRIVATE qclift_client)

add_executable(qclift-mpi mpi_main.cc)
target_link_libraries(qclift-mpi PRIVATE qclift_client qclift_mpi_link)
# So that deploy/run makes both.
add_dependencies(qclift qclift-mpi)

add_subdirectory(checker)
add_subdirectory(python)
