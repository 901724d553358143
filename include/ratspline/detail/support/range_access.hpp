// `std::ranges::begin`, `std::ranges::size` and the iterator concepts.
#pragma once

#include <ratspline/detail/support/config.hpp>

// The <span> of libstdc++ has them all, and its <iterator> would bring in streams and locales.
#ifndef __GLIBCXX__
#include <iterator>
#endif
