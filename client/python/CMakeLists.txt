# The package is put together in build/python, with links to the sources and the programs.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.9 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  message(WARNING "The Python module is left out: it needs python3-dev and pybind11-dev")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/qclift)
set(destination lib/python3/dist-packages/qclift)
function(qclift_extension target name)
  Python_add_library(${target} MODULE WITH_SOABI keep_statics.cc ${ARGN})
  target_link_libraries(${target} PRIVATE pybind11::headers)
  target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/include/client)
  target_compile_options(${target} PRIVATE -O1)
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL LINKER:--wrap=__cxa_atexit)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${package}
                        CXX_VISIBILITY_PRESET hidden UNITY_BUILD OFF)
  install(TARGETS ${target} DESTINATION ${destination})
  # So that deploy/run makes it.
  add_dependencies(qclift ${target})
endfunction()

qclift_extension(qclift_python _core core.cc)
target_link_libraries(qclift_python PRIVATE qclift_methods)
target_compile_definitions(qclift_python PRIVATE QCLIFT_VERSION="${PROJECT_VERSION}")
qclift_extension(qclift_python_jobs _jobs background_call.cc forking.cc jobs.cc)
target_link_libraries(qclift_python_jobs PRIVATE qclift_client absl::synchronization gRPC::grpc
                      RocksDB::rocksdb-shared)

file(GLOB sources CONFIGURE_DEPENDS qclift/*.py qclift/*.pyi qclift/py.typed)
file(MAKE_DIRECTORY ${package}/bin)
foreach(source ${sources})
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()
file(CREATE_LINK ../../../qclift ${package}/bin/qclift SYMBOLIC)

install(FILES ${sources} DESTINATION ${destination})
file(RELATIVE_PATH program ${CMAKE_INSTALL_PREFIX}/${destination}/bin ${CMAKE_INSTALL_FULL_BINDIR})
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/bin)
file(CREATE_LINK ${program}/qclift ${CMAKE_CURRENT_BINARY_DIR}/bin/qclift SYMBOLIC)
install(DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/bin DESTINATION ${destination})

math(EXPR next "${Python_VERSION_MINOR} + 1")
set_target_properties(qclift_python PROPERTIES DEBIAN_DEPENDS
  "python3 (>= 3.${Python_VERSION_MINOR}~), python3 (<< 3.${next}), python3-numpy, python3-scipy")
