# An invented board that shares no address, polarity or key position with the built-in ones.
format: 1
name: third
cpu: 6800
clock: 1 MHz

memory:
  - {device: ram, range: 0000-07FF}
  - {device: system_pia, range: 8004-8007}
  - {device: user_pia, range: 8008-800B}
  - {device: monitor, range: C000-C3FF, ignores: [A10, A11, A12, A13]}

interrupts: {}

display:
  segments: [PA6, PA5, PA4, PA3, PA2, PA1, PA0]
  lit: low
  digits: [PB0, PB1, PB2, PB3, PB4, PB5]
  selected: low

keypad:
  selected: low
  return_select: [PB7, PB6]
  sense: {pin: PA7, pressed: high}
  any_key: {pin: CB1, pressed: low}
  keys:
    PB0: [LOOK, NEXT, RUN, STOP]
    PB1: [F, E, D, C]
    PB2: [B, A, 9, 8]
    PB3: [7, 6, 5, 4]
    PB4: [3, 2, 1, 0]
    PB5: [SPARE, ~, ~, ~]
  reset_key: BOOT

key_timing: {hold: 10000, gap: 18000, unread_gap: 10000}
reset_timing: {press_delay: 3 ms, release_delay: 20 ms}

monitor:
  examine: ADDRESS LOOK
  next: NEXT
  leave: STOP
  launch: [ADDRESS RUN]
  work_ram: [0000-003F]

exercises:
  Every key: 0123 LOOK 45 NEXT 67 89 AB CD EF STOP SPARE 8888
