# paydown.oxt is a zip of the folder `contents`.
set(contents "${CMAKE_CURRENT_BINARY_DIR}/contents")
set(packed "")

# Puts the file `source` at `path` in the extension.
macro(pack source path)
  add_custom_command(
    OUTPUT "${contents}/${path}"
    COMMAND "${CMAKE_COMMAND}" -E copy "${source}" "${contents}/${path}"
    DEPENDS "${source}"
    VERBATIM)
  list(APPEND packed "${path}")
endmacro()

set(idl "${PROJECT_BINARY_DIR}/generated/idl/paydown.idl")
set(types "${CMAKE_CURRENT_BINARY_DIR}/paydown.rdb")
add_custom_command(
  OUTPUT "${types}"
  COMMAND "${LibreOffice_UNOIDL_WRITE}" ${LibreOffice_TYPES} "${idl}" "${types}"
  DEPENDS write_idl_output "${idl}"
  VERBATIM)
configure_file(description.xml.in description.xml @ONLY)

pack("$<TARGET_FILE:paydown_uno>" paydown.uno.so)
pack("${types}" paydown.rdb)
pack("${CMAKE_CURRENT_BINARY_DIR}/description.xml" description.xml)
pack("${PROJECT_SOURCE_DIR}/LICENSE" LICENSE)
foreach(path META-INF/manifest.xml paydown.components Jobs.xcu)
  pack("${CMAKE_CURRENT_SOURCE_DIR}/${path}" ${path})
endforeach()

set(extension "${PROJECT_BINARY_DIR}/paydown.oxt")
list(TRANSFORM packed PREPEND "${contents}/" OUTPUT_VARIABLE packed_files)
file(MAKE_DIRECTORY "${contents}")
add_custom_command(
  OUTPUT "${extension}"
  COMMAND "${CMAKE_COMMAND}" -E tar cf "${extension}" --format=zip ${packed}
  WORKING_DIRECTORY "${contents}"
  DEPENDS ${packed_files}
  VERBATIM)
add_custom_target(extension ALL DEPENDS "${extension}")
