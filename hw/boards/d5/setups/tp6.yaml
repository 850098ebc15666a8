format: 2
extends: d5
name: d5/tp6
description: Eight switches on port A and eight LEDs on port B
equipment:
  - {device: switches, pins: UPA}
  - {device: leds, pins: UPB, lit: high, inferred: lit}
