// The table reader, command line and writers of the resample example.
#include <cstddef>
#include <string>
#include <vector>
#include "../../examples/plot/svg.hpp"
#include "../../examples/resample/arguments.hpp"
#include "../../examples/resample/csv.hpp"
#include "../../examples/resample/reader.hpp"
#include "../support/catch.hpp"
#include "support.hpp"

namespace resample_tests {

namespace {

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("one table, as people save it") {
  const std::string plain = "t,v\n1,-2.5\n2,1000.25\n";
  for (const std::string& text : std::vector<std::string>{
           plain,
           "t,v\ns,-\n1,-2.5\n2,1000.25",
           "t,v\r\n1,-2.5\r\n2,1000.25",
           "t,v\r1,-2.5\r2,1000.25\r\x1a",
           "\xEF\xBB\xBF" + plain,
           "\xFF\xFE" + utf16(plain, false),
           "\xFE\xFF" + utf16(plain, true),
           utf16(plain, false),
           utf16(plain, true),
           "t\tv\n1\t\t-2.5\n2\t1000.25\t\n",
           "  t   v\n  1  -2.5\n  2  1.00025D+03\n",
           "t;v\n1;-2,5\n2;1.000,25\n",
           "t v\n1 -2,5\n2 1000,25\n",
           "sep=;\nt;v\n1;-2,5\n2;1\302\240000,25\n",
           "t , v\n1 , \342\210\2222.5\n+2, 1000.25\n",
           "\"t\",\"v\"\n\"1\",\"-2,5\"\n\"2\",\"1000,25\"\n",
           "t,v\n1,-2.5\n2,\"1,000.25\"\n",
           "range,0,100\nt,v,\n1,-2.5,\n2,1000.25,\n",
           ",t,v,\n,1,-2.5,\n,,,\n,2,1000.25,\n",
           "Run 7, caf\xE9, 2020\n\n# a note\nt,v\n\n1,-2.5 # first\n// 9,9\n% 8,8\n2,1000.25\n\n",
           "Table 1\nt v\n1 -2.5\n2 1000.25\n"}) {
    INFO(text);
    const resample::table data = read_table(text);
    CHECK((data.x == std::vector{1.0, 2.0} && data.y == std::vector{-2.5, 1000.25}));
    CHECK((data.names[0] == "t" && data.names[1] == "v"));
  }
  const resample::table bare = read_table("\n1;105,711\n\n2;123,203");
  CHECK((bare.names[1] == "y" && bare.y[0] == 105.711 &&
         bare.lines == std::vector<std::size_t>{2, 4}));
  const resample::table awkward = read_table("\"two\nlines\",\"say \"\"hi\"\", #3\"\n1,2\n");
  CHECK((awkward.names[0] == "two\nlines" && awkward.names[1] == "say \"hi\", #3" &&
         awkward.lines[0] == 3));
}

TEST_CASE("no row is dropped or guessed at") {
  const std::string or_skip = "; if this is a title or a header, pass --skip ";
  const std::string or_tidy = "; pass --tidy to skip rows with no x";
  CHECK(refusal("x,y\n1,2o\n2,3\n3,4") == "line 2: \"2o\" is not a number" + or_skip + "2");
  CHECK(refusal("l,2\n2,3\n3,4") == "line 1: \"l\" is not a number" + or_skip + "1");
  CHECK(refusal("x,y\n1\n2,3\n3,4") == "line 2: column 2 has no value" + or_skip + "2");
  CHECK(refusal("x,y\n1 s,2 m\n2 s,3 m") == "line 2: \"1 s\" is not a number");
  CHECK(refusal("1,2\n2\n3,4") == "line 2: column 2 has no value");
  CHECK(refusal("1,2\n,3\n3,4") == "line 2: column 1 has no value" + or_tidy);
  CHECK(refusal("1,2\n#N/A,3\n3,4") == "line 2: \"#N/A\" is not a number" + or_tidy);
  CHECK(refusal("1,2\n2,3\nTotal,5") == "line 3: \"Total\" is not a number");
  CHECK(refusal("1,2\n2,1e999") == "line 2: \"1e999\" is too large");
  CHECK(refusal("1,2\n2,3,5") ==
        "line 2: there are 3 values, not 2; check the separators, or pass --columns");
  CHECK(refusal("1;2,5\n2;3.5") ==
        "line 2: \"3.5\" has another decimal mark than \"2,5\" on line 1");
  CHECK(refusal("1\t1,234\n2\t2,345") ==
        "line 1: \"1,234\" could be thousands or decimals; pass --decimal . or --decimal ,");
  CHECK(refusal("1,2\n\"2,3\n3,4") == "line 2: a quote opens here and is never closed");
  CHECK(refusal("t,\xB0"
                "C\n1,2") ==
        "line 1: the name \"?C\" is not UTF-8; save the file as UTF-8, or pass --encoding "
        "windows-1252");
  CHECK(refusal("\xFF\xFE" + utf16("1,2\n2,3", false) + "4") ==
        "line 2: the UTF-16 text is broken or cut short");
  CHECK(refusal("# nothing\n") == "the table has no rows of numbers");
  CHECK(refusal("PK\3\4") == "this is a workbook or an archive, not text; save the table as CSV");
}

TEST_CASE("options settle what is in doubt") {
  CHECK(read_table("1\t1,234\n", hints_from({"--decimal", "."})).y[0] == 1234);
  CHECK(read_table("1\t1,234\n", hints_from({"--decimal=,"})).y[0] == 1.234);
  CHECK(read_table("x,2020\n1,2\n", hints_from({"--skip", "1"})).lines[0] == 2);
  CHECK(read_table("t,\xB0"
                   "C\n1,2",
                   hints_from({"--encoding", "windows-1252"}))
            .names[1] ==
        "\xC2\xB0"
        "C");
  const resample::table picked =
      read_table("id,v,t\nNew York,5,1\nb,6,2\n", hints_from({"--columns", "3,2"}));
  CHECK((picked.names[0] == "t" && picked.x[1] == 2 && picked.y[1] == 6));

  CHECK(misuse({"--points", "1"}) ==
        "--points takes a whole number from 2 to 100000000, not \"1\"");
  CHECK(misuse({"--point", "5"}) == "there is no option --point");
  CHECK(misuse({"--low"}) == "--low needs a value");
  CHECK(misuse({"a", "b"}) == "only one file can be read, but a and b were given");
  CHECK(misuse({"--tidy=1"}) == "there is no option --tidy=1");
  CHECK(misuse({"--columns", "0,1"}) ==
        "--columns takes a whole number from 1 to 100000000, not \"0\"");
  CHECK(misuse({"--columns", "a,b,c"}).starts_with("--columns takes two names or numbers"));
  CHECK(misuse({"--step", "1", "--points", "5"}) == "give only one of --points, --step and --at");
  CHECK(misuse({"--fit", "rising", "--preset", "pchip"})
            .starts_with("give --preset to pass through"));
  for (const char* shape :
       {"", "up", "rising,falling", "rising,", "any,convex", "rising,convex,concave"})
    CHECK(misuse({"--fit", shape}).starts_with("--fit takes rising or falling"));
  CHECK(misuse({"--at", "-"}) == "the table and --at cannot both be standard input");
  for (const char* step : {"0", "-1", "1m", "1,5", "1e999", "2024-01-01"})
    CHECK(misuse({"--step", step}).starts_with("--step takes a positive number"));
}

TEST_CASE("names stay plain text") {
  CHECK(resample::csv_cell("=SUM(A1,\"x\")") == "\"'=SUM(A1,\"\"x\"\")\"");
  const std::string svg = plot::to_svg(
      {"<script>", "a & b", "\x01", {{"data", plot::style::data, {{-1e308, 5}, {1e308, 5}}}}});
  CHECK((svg.find("<script") == std::string::npos && svg.find("a &amp; b") != std::string::npos));
  CHECK((svg.find("nan") == std::string::npos && svg.find("inf") == std::string::npos &&
         svg.find('\x01') == std::string::npos));
}

}  // namespace resample_tests
