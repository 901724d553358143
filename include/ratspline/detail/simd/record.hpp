// Flat records of scalars, such as segments, and the same records of vectors.
#pragma once

#include <utility>
#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A record that holds another says how it is made from its fields.
template <class Record, class... Fields>
concept nested_record = requires(const Fields&... fields) { Record::assemble(fields...); };

/// A record from its fields, in order.
template <class Record, class... Fields>
RATSPLINE_INLINE constexpr Record assembled(const Fields&... fields) {
  if constexpr (nested_record<Record, Fields...>) {
    return Record::assemble(fields...);
  } else {
    return Record{fields...};
  }
}

/// The same record in another scalar, or in every lane of a vector.
template <class To, template <class> class Record, class T>
RATSPLINE_INLINE constexpr Record<To> converted(const Record<T>& record) {
  const auto fields = record.fields();
  return [&]<std::size_t... Field>(std::index_sequence<Field...>) RATSPLINE_INLINE_LAMBDA {
    return assembled<Record<To>>(To(fields[Field])...);
  }(std::make_index_sequence<sizeof(Record<T>) / sizeof(T)>{});
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
