format: 2
extends: d5
name: d5/tp8-adc
description: An ADC0804 on port B
equipment:
  # RD is taken to be grounded.
  - {device: adc0804, port: UPB, start: UCB2, done: UCB1, ladder: 8, inferred: done}
