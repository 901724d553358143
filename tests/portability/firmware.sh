#!/usr/bin/env bash
# firmware.sh <folder> <flags>...: what curves cost on a Cortex-M4, and that they are right there.
# It prints the sizes that docs/firmware.md gives.
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$1
shift
here=tests/portability
mkdir -p "$folder"
device=(arm-none-eabi-g++ "$@" -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -Os -fno-exceptions
  -ffunction-sections -fdata-sections '-Wl,--gc-sections' --specs=nano.specs --specs=nosys.specs)

fail() {
  echo "$1" >&2
  exit 1
}

# Any word from the compiler fails, since its notes on calling conventions are not warnings.
quietly() {
  local output
  if ! output=$("$@" 2>&1) || [[ $output ]]; then fail "$output"; fi
}

# fits <name> <most bytes> <flags>...: the whole program, with its start-up code and its data.
fits() {
  local name=$1 most=$2 program=$folder/$1.elf text data
  shift 2
  quietly "${device[@]}" "$@" $here/firmware_size.cpp -o "$program"
  read -r text data _ < <(arm-none-eabi-size "$program" | tail -1)
  echo "$name: $((text + data)) bytes"
  ((text + data <= most)) || fail "that is over $most"
  arm-none-eabi-nm "$program" >"$program.symbols"
  if grep -E ' (_?malloc(_r)?|_?free(_r)?|_sbrk|_Z(nw|na|dl|da).*|.*(printf|fputs).*|__aeabi_(c?d[a-z0-9]+|.*2d))$' \
    "$program.symbols"; then
    fail "$name needs the heap, stdio or doubles"
  fi
}

fits constant 4096 -DCURVE=monotone_curve -DCONSTANT
fits built 16384 -DCURVE=monotone_curve
fits integers 16384 -DCURVE=monotone_curve -DKNOT=std::int32_t
fits messages 20480 -DCURVE=monotone_curve -DMESSAGES
fits calculus 20480 -DCURVE=monotone_curve -DCALCULUS
fits positive 20480 -DCURVE=positive_curve
fits shape_preserving 22528 -DCURVE=shape_preserving_curve

# The device must print what the host does, bit for bit. The handler's file has other flags, and so
# another inline namespace. qemu-arm 7.2 cannot start a Cortex-M4, so a Cortex-A15 runs its code.
quietly "${device[@]}" -ffast-math -c $here/firmware_handler.cpp -o "$folder/device_handler.o"
quietly "${device[@]}" -nostartfiles $here/firmware_{values.cpp,start.S} "$folder/device_handler.o" -o "$folder/device"
quietly g++ "$@" -fno-exceptions -ffast-math -c $here/firmware_handler.cpp -o "$folder/host_handler.o"
quietly g++ "$@" -fno-exceptions $here/firmware_values.cpp "$folder/host_handler.o" -o "$folder/host"
emulated=(qemu-arm -cpu cortex-a15 "$folder/device")
"$folder/host" >"$folder/host.txt"
"${emulated[@]}" >"$folder/device.txt"
diff "$folder/host.txt" "$folder/device.txt"

# ends <status> <text> <command>...
ends() {
  local status=0
  { "${@:3}"; } >"$folder/end.txt" 2>&1 || status=$?
  if ((status != $1)) || ! grep -qF "$2" "$folder/end.txt"; then fail "${*:3} must give $1 and '$2'"; fi
}

ulimit -c 0
outside='ratspline: the query 101.5 is outside the table [2, 100]'
ends 0 "handled: no cause, index 0, $outside" "${emulated[@]}"
ends 0 'handled: a cause, index 5, ratspline: y[5] = nan is not finite' "${emulated[@]}" refit
ends 132 'Illegal instruction' "${emulated[@]}" no handler
ends 134 "$outside" "$folder/host" no handler
