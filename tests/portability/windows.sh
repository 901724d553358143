#!/usr/bin/env bash
# windows.sh <folder> <flags>...: builds the core tests for Windows, and runs them under Wine with
# the stack at each alignment. COMPILERS and LEVELS in the environment choose the builds, as in
#     COMPILERS=gcc LEVELS='-O0 -Og -O1 -O2 -O3 -Os' tests/portability/windows.sh build/windows
set -euo pipefail
mkdir -p "$1/include"
folder=$(realpath "$1")
shift
cd "$(dirname "$0")/../.."
here=tests/portability
tests=(query/batch axis/lookup presets/promises grid/queries)

ln -sfn /usr/include/catch2 "$folder/include/catch2" # without the rest of Linux's headers
flags=(-std=c++20 -Iinclude -Itests -isystem "$folder/include" -DRATSPLINE_CATCH2_V2 "$@")
mingw=x86_64-w64-mingw32-g++
clang=(clang++-19 --target=x86_64-w64-mingw32)

# Without the overrides, a new prefix would offer to download Mono and Gecko.
export WINEPREFIX=$folder/prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
WINEPATH=$(dirname "$($mingw -print-file-name=libstdc++-6.dll)")
export WINEPATH RATSPLINE_SWEEP=${RATSPLINE_SWEEP:-0.25}
offline=(unshare --map-current-user --net)
"${offline[@]}" true 2>/dev/null || offline=()
wine() { "${offline[@]}" /usr/lib/wine/wine64 "$@"; }
trap 'wait; /usr/lib/wine/wineserver -w' EXIT

fail() {
  echo "$1" >&2
  exit 1
}

# compile_<compiler> <object> <arguments>...
compile_clang() { "${clang[@]}" "${flags[@]}" "${@:2}" -c -o "$1"; }
compile_gcc() {
  $mingw "${flags[@]}" "${@:2}" -dP -S -o - | awk -f $here/aligned_moves.awk |
    x86_64-w64-mingw32-as -mbig-obj -o "$1"
}

# The check must refuse the bug in its plainest form: a vector passed by value.
control() {
  local source='using wide [[gnu::vector_size(32)]] = double;
    [[gnu::target("avx")]] void take(wide);
    [[gnu::target("avx")]] void give(const wide& value) { take(value); }'
  { compile_gcc "$folder/control.o" -O2 -xc++ - <<<"$source" 2>&1 || true; } |
    grep '^misaligned' >/dev/null || fail "a misaligned move was not noticed"
}

# core <compiler> <level>
core() {
  local program=$folder/$1$2 offset
  {
    printf '#include "%s.cpp"\n' "${tests[@]}"
    # The tests would also pass with no vectors at all.
    [[ $1$2 == gcc-O0 ]] || printf '#ifndef RATSPLINE_X86\n#error no vector path\n#endif\n'
  } | "compile_$1" "$program.o" "$2" -xc++ -
  $mingw "$program.o" "$folder/$1"-{catch,stack}.o -o "$program.exe"
  : >"$program.log"
  for offset in 0 16 32 48; do
    wine "$program.exe" $offset >>"$program.log" ||
      fail "$(cat "$program.log")"$'\n'"$1 $2 fails with the stack $offset bytes lower"
  done
  [[ $(grep '^stack at' "$program.log" | sort -u | wc -l) == 4 ]] || fail "the stack did not move"
  echo "$1 $2, at each alignment: $(grep -m1 '^All tests passed' "$program.log")"
}

# Under GCC only the optimised file has vectors, and the linker may keep either file's copies.
mixed_levels() {
  compile_gcc "$folder/first.o" -O0 tests/consumer/first.cpp
  compile_gcc "$folder/second.o" -O2 tests/consumer/second.cpp
  $mingw "$folder"/{first,second}.o -o "$folder/mixed.exe"
  wine "$folder/mixed.exe" || fail "-O0 does not link before -O2"
  $mingw "$folder"/{second,first}.o -o "$folder/mixed.exe"
  wine "$folder/mixed.exe" || fail "-O2 does not link before -O0"
}

# builds <compiler> <its command>...
builds() {
  local level
  [[ $folder/$1-catch.o -nt tests/support/main.cpp ]] ||
    "${@:2}" "${flags[@]}" -Dmain=run_tests -c tests/support/main.cpp -o "$folder/$1-catch.o"
  "${@:2}" "${flags[@]}" -c $here/windows_stack.cpp -o "$folder/$1-stack.o"
  for level in ${LEVELS:--O2}; do core "$1" "$level"; done
}

control
compilers=${COMPILERS:-gcc clang}
[[ $compilers != *gcc* ]] || builds gcc $mingw &
wine wineboot --init 2>"$folder/wineboot.log" || fail "$(cat "$folder/wineboot.log")"
[[ $compilers != *clang* ]] || builds clang "${clang[@]}"
[[ -v COMPILERS ]] || mixed_levels
wait $!
