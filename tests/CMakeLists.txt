include(catch2.cmake)
include(peers.cmake)
find_package(Threads REQUIRED)

# One program for each name, from <name>.cpp.
function(ratspline_test name)
  add_executable(test_${name} ${name}.cpp)
  ratspline_program(test_${name})
  target_link_libraries(test_${name} PRIVATE ratspline_catch2 Threads::Threads)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

foreach(
  name
  accuracy
  bad_input
  batch
  c2_accuracy
  c2_linear
  c2_presets
  cubic_bad_input
  cubic_forms
  cubic_papers
  cubic_presets
  cubic_rules
  columns
  embedded
  error_bounds
  integral
  inverse
  parametric
  refit
  scalars
  field_cases
  interface
  lookup
  memory
  monotone
  outside
  periodic
  shape_queries
  slopes)
  ratspline_test(${name})
endforeach()
ratspline_use_peer(test_accuracy BOOST)
ratspline_use_peer(test_scalars BOOST)
ratspline_use_peer(test_scalars EIGEN)
ratspline_use_peer(test_c2_linear GSL)
