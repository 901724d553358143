#include "arguments.hpp"
#include <charconv>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include "numbers.hpp"

namespace resample {
namespace {

bad_usage wrong(const std::string& option, const std::string& wanted, std::string_view value) {
  return bad_usage{option + " takes " + wanted + ", not \"" + std::string(value) + '"'};
}

std::size_t count_in(const std::string& option, std::string_view value, std::size_t least) {
  constexpr std::size_t most = 100'000'000;
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), count);
  if (error != std::errc{} || end != value.data() + value.size() || count < least || count > most) {
    throw wrong(option,
                "a whole number from " + std::to_string(least) + " to " + std::to_string(most),
                value);
  }
  return count;
}

void set(arguments& result, const std::string& option, const std::string& value) {
  hints& reading = result.reading;
  if (option == "--preset") {
    result.preset = value;
  } else if (option == "--points") {
    result.points = count_in(option, value, 2);
  } else if (option == "--low" || option == "--high") {
    const auto bound = parse_number(value, '.');
    if (!bound || !std::isfinite(*bound) || value.find(',') != std::string::npos)
      throw wrong(option, "a number such as 2.5", value);
    (option == "--low" ? result.low : result.high) = bound;
  } else if (option == "--delimiter") {
    if (value.size() != 1 && value != "tab" && value != "space")
      throw wrong(option, "one character, tab or space", value);
    reading.delimiter = value == "tab" ? '\t' : value[0];
    if (value == "space") reading.delimiter = ' ';
  } else if (option == "--decimal") {
    if (value != "." && value != ",") throw wrong(option, ". or ,", value);
    reading.decimal = value[0];
  } else if (option == "--columns") {
    const std::size_t comma = value.find(',');
    if (comma == std::string::npos) throw wrong(option, "two numbers such as 1,3", value);
    reading.columns = {count_in(option, value.substr(0, comma), 1) - 1,
                       count_in(option, value.substr(comma + 1), 1) - 1};
  } else if (option == "--skip") {
    reading.skip = count_in(option, value, 0);
  } else {
    if (value != "utf-8" && value != "windows-1252")
      throw wrong(option, "utf-8 or windows-1252", value);
    reading.windows_1252 = value == "windows-1252";
  }
}

}  // namespace

arguments parse_arguments(std::span<const std::string> words) {
  arguments result;
  bool has_file = false;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const std::size_t equals = word.find('=');
    const std::string option = word.substr(0, equals);
    if (word == "--help" || word == "-h") {
      result.help = true;
    } else if (word == "--svg") {
      result.svg = true;
    } else if (word == "-" || !word.starts_with('-')) {
      if (has_file)
        throw bad_usage("only one file can be read, but " + result.file + " and " + word +
                        " were given");
      has_file = true;
      result.file = word;
    } else if (option == "--svg" || option == "--help" ||
               usage.find("\n  " + option + " ") == std::string_view::npos) {
      throw bad_usage("there is no option " + word);
    } else if (equals != std::string::npos) {
      set(result, option, word.substr(equals + 1));
    } else if (i + 1 < words.size()) {
      set(result, option, words[++i]);
    } else {
      throw bad_usage(option + " needs a value");
    }
  }
  return result;
}

}  // namespace resample
