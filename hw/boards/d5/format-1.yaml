# What a profile of format 1 starts from when it extends this board. A test holds it to profile.yaml.
format: 1
name: d5
description: Motorola's MEK6802D5 evaluation kit
cpu: 6802
clock: 894886.25 Hz

memory:
  - {device: ram, range: 0000-007F, name: MC6802 RAM}
  - {device: ram, range: E000-E3FF, name: user RAM}
  - {device: ram, range: E400-E47F, name: monitor RAM}
  - {device: user_pia, range: E480-E483, ignores: [A3, A4, A5, A6, A8, A9], name: U9}
  - {device: system_pia, range: E484-E487, ignores: [A3, A4, A5, A6, A8, A9], name: U23}
  - {device: acia, range: E700-E701, ignores: [A1, A2, A3, A4, A5], optional: true}
  - {device: empty_socket, range: E800-EFFF}
  - {device: monitor, range: F000-F7FF, ignores: [A11]}

interrupts:
  system_pia_a: none
  system_pia_b: NMI
  user_pia_a: IRQ
  user_pia_b: IRQ
  acia: none

display:
  segments: [PA0, PA1, PA2, PA3, PA4, PA5, PA6]
  lit: low
  digits: [PB5, PB4, PB3, PB2, PB1, PB0]
  selected: high

keypad:
  selected: high
  return_select: [PB6, PB7]
  sense: {pin: PA7, pressed: low}
  any_key: {pin: CB1, pressed: high}
  keys:
    PB0: [0, F, E, D]
    PB1: [1, 2, 3, C]
    PB2: [4, 5, 6, B]
    PB3: [7, 8, 9, A]
    PB4: [FS, FC, PL, TB]
    PB5: [M, EX, RD, GO]
  reset_key: RS
  aliases:
    PL: [P/L]
    TB: [T/B]

reset_timing: {press_delay: 3 ms, release_delay: 1 s}

trace:
  cycles: 16
  hold: CA2
  output: CB2
  free_running: true

cassette: {input: CA1, output: PB7}
