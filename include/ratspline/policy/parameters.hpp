// The cubic forms, as shape rules know them: a tag for each, and its parameters.
#pragma once

#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::form {

/// Delbourgo and Gregory (1983).
struct rational {
  template <class T>
  struct parameters {
    T r;  ///< above -1. 3 gives the plain cubic, and the piece tends to its chord as r grows.
  };
};

/// Sarfraz and Hussain (2006).
struct biased {
  /// Both are positive. Raising one pulls the piece towards its end, and v = w is `rational`.
  template <class T>
  struct parameters {
    T v;  ///< at the left end
    T w;  ///< at the right end
  };
};

/// Shrivastava and Joseph (2000).
struct tension {
  /// Both are positive, and only r / t matters. r = t gives the plain cubic.
  template <class T>
  struct parameters {
    T r;  ///< at the left end
    T t;  ///< at the right end
  };
};

/// Dube and Rana.
struct weighted {
  /// All are positive. alpha = beta = 1/2 with lambda = 1 gives the plain cubic.
  template <class T>
  struct parameters {
    T alpha;  ///< at the left end
    T beta;   ///< at the right end
    T lambda =
        T(1);  ///< multiplies the slope with which the piece leaves its first point, as given
  };
};

/// What a shape rule returns.
template <class Form, class T>
using parameters = typename Form::template parameters<T>;

}  // namespace ratspline::inline RATSPLINE_ABI::form
