set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})

file(GLOB protos CONFIGURE_DEPENDS qclift/v1/*.proto)
foreach(file ${protos})
  get_filename_component(name ${file} NAME_WE)
  # The messages of the kinds of work are in files named *_work.proto, and compiled apart.
  if(name MATCHES "_work$")
    list(APPEND work_messages ${generated}/qclift/v1/${name}.pb.cc)
  else()
    list(APPEND messages ${generated}/qclift/v1/${name}.pb.cc)
  endif()
endforeach()
foreach(name archive search work)
  list(APPEND services ${generated}/qclift/v1/${name}.grpc.pb.cc)
endforeach()

add_custom_command(
  OUTPUT ${messages} ${work_messages} ${services}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} -I ${Protobuf_INCLUDE_DIRS}
          --cpp_out ${generated} --grpc_out ${generated}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin> ${protos}
  DEPENDS ${protos}
  VERBATIM)
set_source_files_properties(${messages} ${work_messages} ${services} PROPERTIES COMPILE_OPTIONS "-w;-O1")

# The messages alone. The scheduler and the pool need no more, and so run without gRPC in tests.
qclift_library(qclift_messages proto wire/convert.cc wire/convert_simulation.cc wire/export_file.cc
               wire/known.cc wire/records.cc wire/release.cc work ${messages})
set_source_files_properties(wire/release.cc PROPERTIES
                            COMPILE_DEFINITIONS QCLIFT_VERSION="${PROJECT_VERSION}")
target_include_directories(qclift_messages SYSTEM PUBLIC ${generated})
target_link_libraries(qclift_messages PUBLIC qclift_common protobuf::libprotobuf
                      PRIVATE nlohmann_json::nlohmann_json)

file(GLOB conversions CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} wire/*_work.cc)
qclift_library(qclift_work_messages proto ${conversions} ${work_messages})
target_link_libraries(qclift_work_messages PUBLIC qclift_messages)

qclift_library(qclift_rpc proto wire/channel.cc wire/remote_service.cc ${services})
target_link_libraries(qclift_rpc PUBLIC qclift_messages gRPC::grpc++)
