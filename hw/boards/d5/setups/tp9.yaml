format: 2
extends: d5
name: d5/tp9
description: An ADC0804 and a DAC0830 on the bus
equipment:
  # They are taken to have no mirrors.
  - {device: adc0804, address: CF00, ladder: 8}
  - {device: dac0830, address: CF02}
