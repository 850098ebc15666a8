format: 2
extends: d5
name: d5/plotter
description: A DAC0830 on port B
equipment:
  - {device: dac0830, port: UPB}
