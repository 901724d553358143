#include "work.hpp"

double in_second_file() { return work(); }
