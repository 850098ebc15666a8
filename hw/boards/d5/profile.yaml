# The format is described in docs/boards.md, and the board in docs/d5.md. "Inferred" marks what no
# source states. Nothing here was measured on a physical kit.
format: 1
name: d5
description: Motorola's MEK6802D5 evaluation kit
cpu: 6802
clock: 894886.25 Hz  # a 3.579545 MHz crystal, divided by four

memory:
  - {device: ram, range: 0000-007F, name: MC6802 RAM}
  - {device: ram, range: E000-E3FF, name: user RAM}
  - {device: ram, range: E400-E47F, name: monitor RAM}  # inferred: not repeated at E500 or E600
  - {device: user_pia, range: E480-E483, ignores: [A3, A4, A5, A6, A8, A9], name: U9}
  - {device: system_pia, range: E484-E487, ignores: [A3, A4, A5, A6, A8, A9], name: U23}
  - {device: acia, range: E700-E701, ignores: [A1, A2, A3, A4, A5], optional: true}
  - {device: empty_socket, range: E800-EFFF}
  - {device: monitor, range: F000-F7FF, ignores: [A11]}

interrupts:
  system_pia_a: none
  system_pia_b: NMI
  user_pia_a: IRQ  # inferred: a strap on J1 chooses IRQ or NMI
  user_pia_b: IRQ  # inferred, likewise
  acia: none  # inferred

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

# In cycles. A key must outlast one digit and the search of the matrix. It is posted 22,375 after
# its release, and taken after the current digit. All leave 2 % for the board's clock.
key_timing: {hold: 2200, gap: 32300, unread_gap: 25400}

# Inferred: room for the probe's PhotoMOS relay and for an RC network on the reset pin.
reset_timing: {press_delay: 3 ms, release_delay: 1 s}

trace:
  cycles: 16
  hold: CA2
  output: CB2
  free_running: true  # inferred: nothing but CA2 stops the 74LS393

cassette: {input: CA1, output: PB7}

monitor:
  examine: ADDRESS M
  next: GO
  leave: EX
  launch:
    - ADDRESS GO
  work_ram: [E400-E47F]
  prompt: "-_____"
  registers:
    open: RD
    next: GO
    shown: {PC: ....PC, A: __.._A, B: __.._b, X: ....Id, SP: ....SP, CC: __..CC}
  key_trials:
    - {after: RD 12, keys: 0123456789ABCDEF M EX GO RS}
    - {keys: RD FS PL}
    - {after: FS, keys: FC TB}

# validate types these in order, each after RESET, and later ones use what the first left in RAM.
exercises:
  Memory and offsets:
    - 0 M 5C GO 49 GO 20 GO  # INCB, ROLA, BRA
    - FS 2 GO GO  # stores the offset of a branch to itself
    - F0 GO 24 M  # at 0004, a function table that holds PROMPT
    - FS 87 GO M  # out of range
    - FS 3 GO FC  # computed and dropped
  Registers, steps and breakpoints:
    - RD TB  # one step of two cycles: a late trace counter runs on
    - GO 6 M EX  # edits A
    - FS TB 1 FS 2 FS GO FC EX  # leaves a breakpoint at 0002
    - GO GO  # continues to it, and shows A rotated
  Programs, tape prompts and functions:
    - 2 GO EX EX
    - PL AB GO D EX
    - E440 M 4 EX FS FC FS 0
