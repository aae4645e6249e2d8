find_package(GTest CONFIG REQUIRED)
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
include(GoogleTest)

qclift_library(qclift_oracles tests support/oracles.cc)
target_link_libraries(qclift_oracles PUBLIC qclift_common)
target_compile_definitions(qclift_oracles PRIVATE QCLIFT_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

function(qclift_test name library)
  add_executable(${name})
  qclift_sources(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE qclift_oracles GTest::gtest_main ${library})
  target_compile_options(${name} PRIVATE -O1 -Wno-sign-compare)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

# The folders mirror the source's. Each of the three is compiled as one, since GoogleTest's header is
# slow to parse.
set(QCLIFT_ONE_BATCH_FOR_EACH_SOURCE ON)
qclift_test(common_test "qclift_coordinator;qclift_work" common)
qclift_test(worker_test "qclift_coordinator;qclift_pool" worker)
qclift_test(server_test "qclift_coordinator;qclift_pool" server)

add_executable(brute_force support/brute_force.cc)
set_target_properties(brute_force PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_custom_target(benchmarks)
function(qclift_benchmark name)
  add_executable(${name} EXCLUDE_FROM_ALL benchmarks/${name}.cc)
  add_dependencies(benchmarks ${name})
  target_link_libraries(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

qclift_benchmark(contributions qclift_methods qclift_oracles)
qclift_benchmark(simulated_cluster qclift_pool qclift_scheduler)
qclift_benchmark(simulated_workers qclift_worker absl::synchronization)

pkg_check_modules(itpp QUIET IMPORTED_TARGET itpp)
if(itpp_FOUND)
  qclift_benchmark(itpp_rate PkgConfig::itpp)
endif()

# Clp is under the Eclipse licence, and only this benchmark links it.
pkg_check_modules(clp QUIET IMPORTED_TARGET clp)
if(clp_FOUND)
  qclift_benchmark(clp_rate qclift_common PkgConfig::clp)
endif()

# tests/fuzz/run builds and runs it.
add_executable(readers_fuzzer EXCLUDE_FROM_ALL fuzz/readers_fuzzer.cc)
target_link_libraries(readers_fuzzer PRIVATE qclift_common -fsanitize=fuzzer)
set_target_properties(readers_fuzzer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# These run the programs as a user would.
file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME ${name} COMMAND ${PYTHON} -B ${script})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT QCLIFT_BUILD=${PROJECT_BINARY_DIR})
endforeach()
