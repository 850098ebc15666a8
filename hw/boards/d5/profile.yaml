# The format is described in docs/boards.md, and the board in docs/d5.md. `inferred` marks what no
# source states. Nothing here was measured on a physical kit.
format: 2
name: d5
description: Motorola's MEK6802D5 evaluation kit
clock: 894886.25 Hz  # a 3.579545 MHz crystal, divided by four
inferred: reset_timing

chips:
  CPU: {type: mc6802, irq: IRQ, nmi: NMI, reset: RESET}
  RAM_0000: {type: ram, title: RAM, label: MC6802 RAM, at: 0000-007F}
  RAM_E000: {type: ram, title: RAM, label: user RAM, at: E000-E3FF}
  # It is taken not to be repeated at E500 or E600.
  RAM_E400: {type: ram, title: RAM, label: monitor RAM, at: E400-E47F, ignores: [], inferred: ignores}
  PIA:
    type: mc6821
    title: system PIA
    label: U23
    at: E484-E487
    ignores: [A3, A4, A5, A6, A8, A9]
    pa: PA0-PA7
    pb: PB0-PB7
    ca1: CA1
    ca2: CA2
    cb1: CB1
    cb2: CB2
    irqa: ~
    irqb: NMI
  UPIA:
    type: mc6821
    title: user PIA
    label: U9
    at: E480-E483
    ignores: [A3, A4, A5, A6, A8, A9]
    pa: UPA0-UPA7
    pb: UPB0-UPB7
    ca1: UCA1
    ca2: UCA2
    cb1: UCB1
    cb2: UCB2
    irqa: IRQ  # a strap on J1 chooses IRQ or NMI
    irqb: IRQ
    inferred: [irqa, irqb]
  ACIA: {type: mc6850, at: E700-E701, ignores: [A1, A2, A3, A4, A5], optional: true, irq: ~, inferred: irq}
  SOCKET_E800: {type: empty_socket, title: spare socket, at: E800-EFFF}
  PROM: {type: rom, at: F000-F7FF, ignores: [A11]}

  KEYPAD:
    type: key_matrix
    title: keypad
    drive: PB0-PB5
    selected: high
    return: RET0-RET3
    keys:
      PB0: [0, F, E, D]
      PB1: [1, 2, 3, C]
      PB2: [4, 5, 6, B]
      PB3: [7, 8, 9, A]
      PB4: [FS, FC, PL, TB]
      PB5: [M, EX, RD, GO]
    reset_key: RS
    aliases: {PL: [P/L], TB: [T/B]}
  MUX: {type: mux4, title: multiplexer, in: RET0-RET3, select: [PB6, PB7], out: PA7}
  ANYKEY: {type: nand, title: any-key gate, in: RET0-RET3, out: CB1}
  TRACE:  # a 74LS393, which nothing but CA2 is known to stop
    type: counter
    title: trace counter
    cycles: 16
    hold: CA2
    out: CB2
    free_running: true
    inferred: free_running

unused_nets: FIRQ  # a 6802 has none, but fault ids may name it

display: {segments: PA0-PA6, lit: low, digits: PB5-PB0, selected: high}
probe: {sense: [PA0-PA6, PB0-PB7]}
plug: {from: [UPA0-UPA7, UCA2, UCB2], to: [UPB0-UPB7, UCB1, UCA1]}
cassette: {input: CA1, output: PB7}

# Room for the probe's PhotoMOS relay and for an RC network on the reset pin.
reset_timing: {press_delay: 3 ms, release_delay: 1 s}
