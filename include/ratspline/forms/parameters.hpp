// Declares the tags and parameters in `form::`.
#pragma once

#include <ratspline/policy/parameters.hpp>
