// Lets a newlib program run under qemu-arm, through Linux's system calls.
  .syntax unified
  .thumb

  .macro function name
  .global \name
  .type \name, %function
\name:
  .endm

function _start
  ldr r0, [sp]  // argc
  bl main
  bl exit

function _exit
  movs r7, #1
  svc #0

function _write
  push {r7, lr}
  movs r7, #4
  svc #0
  pop {r7, pc}

// `_sbrk` hands out the memory from `end`, and printf takes its buffers there.
  .bss
  .balign 8
  .global end
end:
  .space 16384
