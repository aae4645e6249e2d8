# No I/O, so that tests can simulate it.
qclift_library(qclift_scheduler server records scheduler)
target_link_libraries(qclift_scheduler PUBLIC qclift_messages PRIVATE absl::strings)

qclift_library(qclift_coordinator server service/admission.cc service/coordinator.cc service/coordinator_records.cc
               service/coordinator_workers.cc
               service/repair.cc store work)
# RocksDB is linked statically, since loading its shared library takes a tenth of a query's time.
# Python's module needs the shared one, since Debian's archive is not position-independent.
set(is_module "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,MODULE_LIBRARY>")
target_link_libraries(qclift_coordinator PUBLIC qclift_scheduler
  PRIVATE $<IF:${is_module},RocksDB::rocksdb-shared,RocksDB::rocksdb> absl::time Boost::headers)

# Results and jobs in words, tables and JSON, for the pages and the command line alike.
qclift_library(qclift_display server display)
target_link_libraries(qclift_display PUBLIC qclift_work_messages nlohmann_json::nlohmann_json)
target_compile_options(qclift_display PRIVATE -O1)

qclift_library(qclift_server server pages service/access.cc service/peer_user.cc
               service/rpc_server.cc web)
target_link_libraries(qclift_server
  PUBLIC qclift_coordinator qclift_display qclift_rpc
  PRIVATE absl::strings gRPC::grpc++_reflection OpenSSL::SSL PkgConfig::httplib)
target_compile_options(qclift_server PRIVATE -O1)

# A coordinator with workers in the same process: the one part of server that sees worker.
qclift_library(qclift_host server host)
target_link_libraries(qclift_host PUBLIC qclift_server qclift_worker PRIVATE absl::time)
target_compile_options(qclift_host PRIVATE -O1)
