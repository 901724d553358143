# Fails if PROGRAM refers to an allocator.
execute_process(COMMAND ${NM} -C ${PROGRAM} OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
if(NOT symbols MATCHES "main" OR symbols MATCHES "operator new|operator delete|malloc")
  message(FATAL_ERROR "${PROGRAM} refers to the heap:\n${symbols}")
endif()
