cmake_minimum_required(VERSION 3.21)
project(
  ratspline
  VERSION 1.0.0
  DESCRIPTION "Shape-preserving interpolation for C++20"
  LANGUAGES CXX)

option(RATSPLINE_TESTS "Build the tests" OFF)
option(RATSPLINE_BENCHMARKS "Build the benchmarks" OFF)
option(RATSPLINE_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(RATSPLINE_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(RATSPLINE_WERROR "Make warnings errors in this project's own programs" OFF)

add_library(ratspline INTERFACE)
add_library(ratspline::ratspline ALIAS ratspline)
target_include_directories(ratspline INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(ratspline INTERFACE cxx_std_20)

# Links one of this project's own programs to the library, with strict warnings.
function(ratspline_program target)
  target_link_libraries(${target} PRIVATE ratspline::ratspline)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 $<$<BOOL:${RATSPLINE_WERROR}>:/WX>)
  else()
    target_compile_options(
      ${target} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow
                        $<$<BOOL:${RATSPLINE_WERROR}>:-Werror> $<$<CONFIG:>:-O2>)
  endif()
endfunction()

if(RATSPLINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(RATSPLINE_EXAMPLES)
  add_subdirectory(examples)
endif()
if(RATSPLINE_BENCHMARKS)
  add_subdirectory(bench)
endif()

if(RATSPLINE_INSTALL)
  include(GNUInstallDirs)
  include(CMakePackageConfigHelpers)
  set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/ratspline)
  install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/ratspline)
  install(TARGETS ratspline EXPORT ratspline INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ratspline NAMESPACE ratspline:: FILE ratspline-config.cmake
          DESTINATION ${package_dir})
  write_basic_package_version_file(ratspline-config-version.cmake
                                   COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
  install(FILES ${PROJECT_BINARY_DIR}/ratspline-config-version.cmake DESTINATION ${package_dir})
endif()
