# Turns the assembly of Debian's MinGW into that of an unpatched GCC, and fails if that is unsafe.
#
# Debian hides GCC bug 54412 by printing every vector move as an unaligned one. With -dP, comments
# before each instruction give the alignment that GCC believes its operand has, such as "A256]" in
# bits. Where that is the whole vector, an unpatched GCC prints the aligned move, and so does this.
# The frame is aligned only to 16 bytes, so a wider aligned move that addresses it is an error.

/^ ?# ?\((call_|jump_)?insn/ { believed = 0; in_notes = 0 }

/^ ?#/ {
  if (/\((expr|int)_list/) in_notes = 1
  if (!in_notes && match($0, / A[0-9]+\]/)) believed = substr($0, RSTART + 2, RLENGTH - 3) + 0
  next
}

$1 == ".seh_proc" { name = $2; frame = "(%rsp" }
$1 == ".seh_setframe" { frame = "(" substr($2, 1, 4) }

$1 ~ /^vmov([au]p[sd]|dq[au](32|64)?)$/ && /%[yz]mm/ && /\(%/ {
  if (believed >= (/%zmm/ ? 512 : 256)) {
    sub(/vmovup/, "vmovap")
    sub(/vmovdqu/, "vmovdqa")
  }
  if ($1 ~ /^vmov(ap|dqa)/) {
    ++aligned
    if (index($0, "(%rsp") || index($0, frame)) {
      print "misaligned in " name ":" $0 >"/dev/stderr"
      ++misaligned
    }
  }
}

{ print }

END {
  printf "%d wide aligned moves, %d on the frame\n", aligned, misaligned >"/dev/stderr"
  exit misaligned > 0
}
