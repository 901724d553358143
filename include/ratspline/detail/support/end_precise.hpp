// Gives the user's own code its floating-point model back: see begin_precise.hpp.
#ifdef RATSPLINE_PRECISE
#pragma float_control(pop)
#endif
