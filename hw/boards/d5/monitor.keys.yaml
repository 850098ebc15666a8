# How to work our monitor, and D5BUG too. The format is described in docs/boards.md.
format: 1

# In cycles. A key must outlast one digit and the search of the matrix. It is posted 22,375 after
# its release, and taken after the current digit. All leave 2 % for the board's clock.
key_timing: {hold: 2200, gap: 32300, unread_gap: 25400}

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
