format: 2
extends: d5
name: d5/tp8-adc
description: An ADC0804 on port B
equipment:
  # Inferred: INTR on CB1, and RD grounded.
  - {device: adc0804, port: UPB, start: UCB2, done: UCB1, ladder: 8}
