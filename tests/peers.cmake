# Optional libraries that tests and benchmarks compare with. The library itself uses none of them.

set(ratspline_BOOST_header boost/math/interpolators/pchip.hpp)
set(ratspline_EIGEN_header unsupported/Eigen/AutoDiff)
set(ratspline_GSL_header gsl/gsl_spline.h)
set(ratspline_GSL_libraries gsl gslcblas)
set(ratspline_ALGLIB_header libalglib/interpolation.h)
set(ratspline_ALGLIB_libraries alglib)

# Sets `result` to whether peers/<peer>.cpp, a real use of the peer, compiles and links. Being
# installed is not enough: the pchip.hpp of Boost 1.74, for one, does not compile.
function(ratspline_try_peer result peer libraries log)
  set(include ${RATSPLINE_${peer}_INCLUDE})
  set(standard 20)
  if(CMAKE_CXX_STANDARD GREATER 20 AND NOT CMAKE_CXX_STANDARD EQUAL 98)
    set(standard ${CMAKE_CXX_STANDARD})
  endif()
  # A success stands until the use, the peer or the flags change. A failure is tried on each run.
  string(TOLOWER ${peer} name)
  set(source ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/peers/${name}.cpp)
  file(MD5 ${source} use)
  file(TIMESTAMP ${include}/${ratspline_${peer}_header} installed)
  string(MD5 setup "${use};${include};${installed};${libraries};${standard};${CMAKE_CXX_FLAGS}")
  get_property(failed GLOBAL PROPERTY ratspline_${peer}_failed)
  if(NOT failed AND NOT setup STREQUAL "${RATSPLINE_${peer}_WORKS_IN}")
    try_compile(
      RATSPLINE_${peer}_BUILDS ${PROJECT_BINARY_DIR}/peers
      SOURCES ${source}
      CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${include}"
      LINK_LIBRARIES ${libraries}
      OUTPUT_VARIABLE output
      CXX_STANDARD ${standard} CXX_EXTENSIONS OFF)
    file(WRITE ${log} "${output}")
    if(RATSPLINE_${peer}_BUILDS)
      set(RATSPLINE_${peer}_WORKS_IN ${setup} CACHE INTERNAL "")
    else()
      unset(RATSPLINE_${peer}_WORKS_IN CACHE)
      set_property(GLOBAL PROPERTY ratspline_${peer}_failed TRUE)
    endif()
  endif()
  string(COMPARE EQUAL ${setup} "${RATSPLINE_${peer}_WORKS_IN}" works)
  set(${result} ${works} PARENT_SCOPE)
endfunction()

# Links the peer and defines RATSPLINE_HAVE_<peer> if it is usable; says so if it is not.
function(ratspline_use_peer target peer)
  find_path(RATSPLINE_${peer}_INCLUDE ${ratspline_${peer}_header} PATH_SUFFIXES eigen3)
  set(found ${RATSPLINE_${peer}_INCLUDE})
  set(libraries)
  foreach(name IN LISTS ratspline_${peer}_libraries)
    find_library(RATSPLINE_LIBRARY_${name} ${name})
    list(APPEND libraries ${RATSPLINE_LIBRARY_${name}})
    if(NOT RATSPLINE_LIBRARY_${name})
      set(found FALSE)
    endif()
  endforeach()
  if(NOT found OR CMAKE_CROSSCOMPILING)
    message(STATUS "${peer} was not found: ${target} skips it")
    return()
  endif()
  set(log ${PROJECT_BINARY_DIR}/peers/${peer}.log)
  ratspline_try_peer(usable ${peer} "${libraries}" ${log})
  if(NOT usable)
    message(STATUS "${peer} was found but does not compile or link (see ${log}): ${target} skips it")
    return()
  endif()
  target_include_directories(${target} SYSTEM PRIVATE ${RATSPLINE_${peer}_INCLUDE})
  target_link_libraries(${target} PRIVATE ${libraries})
  target_compile_definitions(${target} PRIVATE RATSPLINE_HAVE_${peer})
endfunction()
