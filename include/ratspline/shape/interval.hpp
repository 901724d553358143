// Declares `interval`.
#pragma once

#include <ratspline/policy/interval.hpp>
