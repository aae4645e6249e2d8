cmake_minimum_required(VERSION 3.22)
project(qclift VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Finds the shortest QC-LDPC codes without given trapping sets, and proves it")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
# The Python module is a shared library, and holds all the others.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(QCLIFT_TESTS "Build the tests, and offer the target `benchmarks`" ON)
option(QCLIFT_WERROR "Treat compiler warnings as errors" OFF)

# Parsing the libraries' headers takes most of a build and of a lint, so the files of a folder are
# compiled together. Names in unnamed namespaces must therefore differ within a folder.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile several files at a time")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

# Designated initialisers leave members out on purpose.
add_compile_options(-Wall -Wextra -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
                    $<$<BOOL:${QCLIFT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # It fires inside std::string (GCC bug 105329).
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 14 takes any reference that a function of a temporary returns for a dangling one, and unrolls
  # recursions past the depth at which they end.
  add_compile_options(-Wno-dangling-reference -Wno-array-bounds -Wno-aggressive-loop-optimizations)
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # The kernels keep vectors in arrays and classes, which SVE's cannot be in, so they use NEON. And
  # `char` is signed, as it is where the tests run. deploy/check-arm64 reads the same file.
  file(STRINGS deploy/arm64.flags arm64_flags)
  add_compile_options(${arm64_flags})
else()
  # Each instruction set costs one more compilation of every kernel. A processor without AVX2 takes
  # the portable path.
  add_compile_definitions("HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)")
endif()

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(Boost CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(RocksDB CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
pkg_check_modules(nauty REQUIRED IMPORTED_TARGET nauty)

# Gives a target its sources. A folder stands for all the .cc files in it and below it.
function(qclift_sources target)
  foreach(source ${ARGN})
    set(files ${source})
    if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${source})
      file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${source}/*.cc)
    endif()
    foreach(file ${files})
      get_filename_component(folder ${file} DIRECTORY)
      if(QCLIFT_ONE_BATCH_FOR_EACH_SOURCE)
        set(folder ${source})
      endif()
      string(MAKE_C_IDENTIFIER "${folder}" group)
      set_source_files_properties(${file} PROPERTIES UNITY_GROUP "${group}")
    endforeach()
    target_sources(${target} PRIVATE ${files})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# The arrows are: client -> server, worker -> proto -> common. A target sees the headers of a folder
# only through a link in a directory of its own, so an include against an arrow does not compile.
function(qclift_library target folder)
  add_library(${target} STATIC)
  qclift_sources(${target} ${ARGN})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/include/${folder}/${folder}
       SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/${folder}>)
endfunction()

add_subdirectory(common)
add_subdirectory(proto)
add_subdirectory(worker)
add_subdirectory(server)
add_subdirectory(client)
add_subdirectory(deploy/packaging)
if(QCLIFT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
