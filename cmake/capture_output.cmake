# cmake -DPROGRAM=... -DOUTPUT=... -P capture_output.cmake
# Saves what a program prints, and leaves no file behind when it fails.
execute_process(COMMAND "${PROGRAM}" OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
file(WRITE "${OUTPUT}" "${text}")
