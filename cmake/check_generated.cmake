# cmake -DFRESH=... -DCOMMITTED=... -P check_generated.cmake
execute_process(COMMAND "${CMAKE_COMMAND}" -E compare_files "${FRESH}" "${COMMITTED}"
                RESULT_VARIABLE differs)
if(differs)
  message(FATAL_ERROR "${COMMITTED} is stale; run ./run generate and commit the result")
endif()
