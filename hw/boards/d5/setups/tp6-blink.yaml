format: 2
extends: d5
name: d5/tp6-blink
description: One LED on CB2
equipment:
  - {device: leds, pins: UCB2}
