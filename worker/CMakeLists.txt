set(work analysis improve kinds proofs simulation)

# The search methods: mathematics only, with no messages and no network.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM folders CMakeLists.txt runtime ${work})
qclift_library(qclift_methods worker ${folders})
target_link_libraries(qclift_methods PUBLIC qclift_common PRIVATE absl::flat_hash_set absl::strings hwy::hwy)

# The kinds of long work, which need messages but no network.
qclift_library(qclift_work worker ${work})
target_link_libraries(qclift_work PUBLIC qclift_methods qclift_work_messages
                      PRIVATE absl::flat_hash_set absl::strings hwy::hwy ZLIB::ZLIB)

qclift_library(qclift_pool worker runtime/local_workers.cc runtime/long_runs.cc runtime/pool.cc
               runtime/unit_runner.cc)
target_link_libraries(qclift_pool PUBLIC qclift_work)

qclift_library(qclift_worker worker runtime/grpc_link.cc)
target_link_libraries(qclift_worker PUBLIC qclift_pool qclift_rpc)

qclift_library(qclift_mpi_link worker runtime/mpi_ranks.cc)
target_link_libraries(qclift_mpi_link PUBLIC qclift_pool PRIVATE absl::time MPI::MPI_CXX)

# Highway includes them again and again.
set_source_files_properties(constraints/sample_kernel.cc finders/window_kernels.cc
                            construction/path_table.cc prover/graph_kernels.cc
                            simulation/set_deviations.cc
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
