# How to work our monitor, and the 1987 monitor too. The format is described in docs/boards.md.
format: 1

# In cycles. The 1987 monitor needs a hold of 52,423, and has shown every digit about 63,000 after
# the release. It takes the next key after 50,500. All leave 2 % for the board's clock.
key_timing: {hold: 53600, gap: 64500, unread_gap: 52300}

words: [....Id, ....IY, ....US, ....SP, ESCP__]  # where 5 and 1 read as S and I; . is any digit

monitor:
  examine: ADDRESS M
  next: GO
  leave: ESC
  launch:
    # The 1987 monitor's first launch needs the E flag in its saved CC, which only OF can reach.
    - E7AE OF E72F GO GO ESC ADDRESS GO
    - ADDRESS GO
  work_ram: [E780-E7FF]
  prompt: ESCP__
  registers:
    open: RD
    next: GO
    shown: {PC: ....PC, D: ...._d, A: "..??_d", B: "??.._d", DP: __..dP, X: ....Id, Y: ....IY,
            U: ....US, SP: ....SP, CC: __..CC}
  key_trials:
    - {after: 12, keys: 0123456789ABCDEF RD ESC PB OF MOVE FU RESET}
    - {after: RD GO, keys: M GO}

# validate types these in order, each after RESET, and later ones use what the first left in RAM.
# The 1987 monitor cannot launch a program until one has stopped, so a user function stops first.
exercises:
  Offsets and memory:
    - E53E OF CA7F GO GO  # stores E53F: a function's address, and at that address 3F, an SWI
    - 48 GO 5D GO 3F  # from E540: ASLA, TSTA, SWI
  Functions, steps and breakpoints:
    - E7BC M E5 GO 2C ESC  # a function table whose entry 9 is at E53E
    - FU 9  # stops at E540
    - PB ESC  # one step of two cycles: a late trace counter runs on
    - E541 PB E540 GO
    - GO 6 RD  # edits D
  Block move:
    # The 1987 monitor's limit test reads both blocks, so both are bytes written above.
    - E540 MOVE E541 MOVE E53E GO M
