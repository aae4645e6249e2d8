file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM folders CMakeLists.txt)
qclift_library(qclift_common common ${folders})
target_link_libraries(qclift_common
  PUBLIC absl::status absl::statusor fmt::fmt Threads::Threads
  PRIVATE absl::flat_hash_set absl::strings absl::time hwy::hwy PkgConfig::nauty spdlog::spdlog
          $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The libraries for files go by the names that they are loaded under, such as libzip.so.4.
# So a program that links ours needs no development package of theirs.
foreach(library "matio;matio.h" "zip;zip.h" "z;zlib.h" "icuuc;unicode/ucnv.h")
  list(POP_FRONT library name header)
  find_library(${name}_FILE ${name} REQUIRED)
  find_path(${name}_HEADERS ${header} REQUIRED)
  target_include_directories(qclift_common SYSTEM PRIVATE ${${name}_HEADERS})
  file(REAL_PATH ${${name}_FILE} path)
  string(REGEX REPLACE "([.]so[.][0-9]+)[.0-9]*$" "\\1" ${name}_loaded ${path})
endforeach()
target_link_libraries(qclift_common PRIVATE ${zip_loaded} ${z_loaded} ${icuuc_loaded} ${CMAKE_DL_LIBS})
set_source_files_properties(formats/matio_library.cc PROPERTIES
                            COMPILE_DEFINITIONS QCLIFT_MATIO_LIBRARY="${matio_loaded}")

target_compile_features(qclift_common PUBLIC cxx_std_20)
# Highway includes the first again and again, and nauty's header takes common names.
set_source_files_properties(analysis/bit_walk.cc structure/canonical.cc
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Fused multiplications would make a frame's fate depend on the processor.
file(GLOB lp_sources CONFIGURE_DEPENDS channel/lp/*.cc)
set_source_files_properties(channel/decoding/decoder.cc channel/decoding/lp_decoder.cc
                            channel/decoding/receiver.cc ${lp_sources}
                            PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
