format: 2
extends: d5
name: d5/tp8
description: An ADC0804 on port A and a DAC0830 on port B
equipment:
  # Inferred: WR on CA2, INTR on CA1, RD grounded, and a DAC whose latches are always open.
  - {device: adc0804, port: UPA, start: UCA2, done: UCA1, ladder: 8}
  - {device: dac0830, port: UPB}
