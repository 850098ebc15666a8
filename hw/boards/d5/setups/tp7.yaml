format: 2
extends: d5
name: d5/tp7
description: The switches and LEDs, and interrupt buttons on CA1, CB1 and NMI
equipment:
  - {device: switches, pins: UPA}
  - {device: leds, pins: UPB}
  - {device: button, pin: UCA1}
  - {device: button, pin: UCB1}
  - {device: button, pin: NMI}
