format: 2
extends: d5
name: d5/music
description: A speaker behind seven drivers on port B
equipment:
  - {device: speaker, pins: [UPB0, UPB1, UPB2, UPB3, UPB4, UPB5, UPB6]}
