# What a profile of format 1 starts from when it extends this board. A test holds it to profile.yaml.
format: 1
name: enp6809
description: The 6809 kit of Fodil and Lammali, ENP Algiers, 1987
cpu: 6809
clock: 2 MHz

memory:
  - {device: ram, range: E000-E7FF}
  - {device: system_pia, range: EFF0-EFF3}
  - {device: user_pia, range: EFF4-EFF7}
  - {device: acia, range: EFF8-EFF9}
  - {device: empty_socket, range: F000-F7FF}
  - {device: monitor, range: F800-FFFF}

interrupts:
  system_pia_a: IRQ
  system_pia_b: IRQ
  user_pia_a: none
  user_pia_b: none
  acia: none

display:
  segments: [PA0, PA1, PA2, PA3, PA4, PA5, PA6]
  lit: high
  digits: [PB5, PB4, PB3, PB2, PB1, PB0]
  selected: low

keypad:
  selected: low
  return_select: [PB6, PB7]
  sense: {pin: PA7, pressed: low}
  any_key: {pin: CB1, pressed: high}
  keys:
    PB0: [0, 4, 8, C]
    PB1: [1, 5, 9, D]
    PB2: [2, 6, A, E]
    PB3: [3, 7, B, F]
    PB4: [RD, M, GO, ESC]
    PB5: [PB, OF, MOVE, FU]
  reset_key: RESET
  aliases:
    PB: [P/B]

reset_timing: {press_delay: 3 ms, release_delay: 1 s}

trace:
  cycles: 32
  hold: CA2
  output: CB2
  free_running: true

serial:
  baud_clock: 153.6 kHz
  cts: low
  dcd: low
  loopback: false
