format: 2
extends: d5
name: d5/tp8
description: An ADC0804 on port A and a DAC0830 on port B
equipment:
  # RD is taken to be grounded, and the DAC's latches to be always open.
  - {device: adc0804, port: UPA, start: UCA2, done: UCA1, ladder: 8, inferred: [start, done]}
  - {device: dac0830, port: UPB}
