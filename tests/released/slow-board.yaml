format: 1
extends: enp6809
name: slow-board
clock: 1 MHz
interrupts: {user_pia_a: IRQ}
equipment:
  - {device: switches, pins: [UPA0, UPA1]}
