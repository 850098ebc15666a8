# The good PROMs that kitrig knows besides its own monitor. docs/images.md describes the format.
format: 2
roms:
  - name: the 1987 monitor of Fodil and Lammali
    size: 2048
    sha256: 4873f77e67e1f398b66dc539a260de486c0a33bdcb428f7ee1eb42b81d39f06e
    rows:
      99c3 4450 ab3d 1a25 8ed3 f996 efcc 7275 82b2 43bc 62bd e7e0 15e6 1902 5c75 3576
      f8bc 12bd b5d3 13a9 3531 1090 cc26 87ba 87ba 87ba 87ba 87ba 87ba 87ba 87ba b900
    columns:
      99b0 6bea e18b 76ec 1e9f 2471 f316 628d 4c11 b0b4 5ed8 1111 5721 9359 fc27 5953
      72d4 2c5f 86cb 709c d945 4b58 73ae 30ea 641e 8ac9 5adc 3eca 9f44 416c 3670 3658
  - name: the monitor for enp6809 of kitrig 0.1.0
    size: 2048
    sha256: 288bffb9e47ea0ad1addb70fb8f1a6b41c9354af265763663b4f736799cc4187
    rows:
      e136 fee2 282b f8ce 8103 c498 183c e4f2 bd97 a2ea f493 3717 f665 2815 3404 c215
      9d7a f535 d561 edb3 09cd 7f50 fd82 ee0a 396f c2bb 1605 87ba 87ba 87ba 87ba 8927
    columns:
      650a 3941 c880 1e3a e8e8 1f21 7ea1 580c 9e5e a8f4 1f5d 4fa6 d674 17f1 f8bf db31
      5ee2 8ffd 6d4f 3e9c d880 211a 847d 37b9 5bcc a028 d243 d904 fd8a bab7 4d27 71cf
