# Builds and runs the tests, getting Catch2 first if it is missing:
#
#     cmake -P tests/run.cmake
#
# Before -P, -DBUILD=<folder> chooses where to build, and -DOPTIONS="<a>;<b>" adds CMake arguments.
cmake_minimum_required(VERSION 3.21)

get_filename_component(source ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)
if(NOT DEFINED BUILD)
  set(BUILD ${source}/build-tests)
endif()
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)

execute_process(COMMAND ${CMAKE_COMMAND} -S ${source} -B ${BUILD} -DRATSPLINE_TESTS=ON
                        -DRATSPLINE_APT_CATCH2=ON ${OPTIONS} COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${CMAKE_COMMAND} --build ${BUILD} --config Release --parallel ${cores}
                        COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${CMAKE_CTEST_COMMAND} --test-dir ${BUILD} -C Release --parallel ${cores}
                        --output-on-failure --no-tests=error COMMAND_ERROR_IS_FATAL ANY)
