# Finds the LibreOffice SDK. Set LibreOffice_ROOT when it is not in Debian's place.
#
#   LibreOffice::uno          the binary UNO headers and libraries
#   LibreOffice_UNOIDL_WRITE  the IDL compiler
#   LibreOffice_TYPES         the type libraries that our IDL refers to
find_path(LibreOffice_HOME program/types/offapi.rdb PATHS /usr/lib/libreoffice)
find_path(LibreOffice_INCLUDE_DIR uno/dispatcher.h
          HINTS "${LibreOffice_HOME}/sdk/include" PATH_SUFFIXES libreoffice)
find_program(LibreOffice_UNOIDL_WRITE unoidl-write HINTS "${LibreOffice_HOME}/sdk/bin")
find_library(LibreOffice_CPPU uno_cppu HINTS "${LibreOffice_HOME}/sdk/lib")
find_library(LibreOffice_SAL uno_sal HINTS "${LibreOffice_HOME}/sdk/lib")

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(LibreOffice
  REQUIRED_VARS LibreOffice_HOME LibreOffice_INCLUDE_DIR LibreOffice_UNOIDL_WRITE
                LibreOffice_CPPU LibreOffice_SAL
  REASON_FAILURE_MESSAGE "install libreoffice-dev, or configure with -DPAYDOWN_EXTENSION=OFF")

set(LibreOffice_TYPES
    "${LibreOffice_HOME}/program/types.rdb" "${LibreOffice_HOME}/program/types/offapi.rdb")
add_library(LibreOffice::uno INTERFACE IMPORTED)
target_include_directories(LibreOffice::uno INTERFACE "${LibreOffice_INCLUDE_DIR}")
target_compile_definitions(LibreOffice::uno INTERFACE LINUX UNX)
target_link_libraries(LibreOffice::uno INTERFACE "${LibreOffice_CPPU}" "${LibreOffice_SAL}")
