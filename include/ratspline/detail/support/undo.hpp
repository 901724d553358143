// A scope guard.
#pragma once

#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Runs on an early return and on an exception alike.
template <class Undo>
class undo_unless_kept {
 public:
  constexpr explicit undo_unless_kept(Undo undo) : undo_(undo) {}
  undo_unless_kept(const undo_unless_kept&) = delete;
  undo_unless_kept& operator=(const undo_unless_kept&) = delete;
  constexpr ~undo_unless_kept() {
    if (!kept_) undo_();
  }

  constexpr void keep() { kept_ = true; }

 private:
  Undo undo_;
  bool kept_ = false;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
