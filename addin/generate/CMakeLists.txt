# Files written from the function declarations. The build uses its own fresh copies, under
# generated/. The target `generate` copies them into the source tree, and a test of each fails
# while the committed one differs.
add_custom_target(generate)

function(add_generated_file program path)
  add_executable(${program} ${program}.c)
  target_compile_options(${program} PRIVATE ${PAYDOWN_WARNINGS})
  target_link_libraries(${program} PRIVATE paydown_sheet)

  set(fresh "${PROJECT_BINARY_DIR}/generated/${path}")
  set(committed "${PROJECT_SOURCE_DIR}/${path}")
  add_custom_command(
    OUTPUT "${fresh}"
    COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:${program}>" "-DOUTPUT=${fresh}"
            -P "${PROJECT_SOURCE_DIR}/cmake/capture_output.cmake"
    DEPENDS ${program}
    VERBATIM)
  add_custom_target(${program}_output ALL DEPENDS "${fresh}")
  add_custom_target(${program}_copy
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${fresh}" "${committed}"
    DEPENDS "${fresh}"
    VERBATIM)
  add_dependencies(generate ${program}_copy)
  add_test(NAME "${path}"
    COMMAND "${CMAKE_COMMAND}" "-DFRESH=${fresh}" "-DCOMMITTED=${committed}"
            -P "${PROJECT_SOURCE_DIR}/cmake/check_generated.cmake")
endfunction()

add_generated_file(write_idl idl/paydown.idl)
add_generated_file(write_manual docs/functions.md)
