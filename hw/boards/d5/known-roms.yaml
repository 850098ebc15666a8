# The good PROMs that kitrig knows besides its own monitor. docs/images.md describes the format.
format: 2
roms:
  - name: D5BUG, Motorola's monitor for the MEK6802D5
    size: 2048
    sha256: a146f38d10ebeffead68165b28c7c5a343e7ce225c6145b8da776885133c9b63
    rows:
      4c15 5f60 6e70 acaf 97ff b99f 9361 9953 e02d 574e 866d 2785 24c7 9640 d8ae ab22
      3a12 0344 8d5a 311a 220d 97a9 811f 7871 be3c 1432 38c0 0a6b 8492 257e 3a58 b49f
    columns:
      29bd e8f3 9f71 1325 4154 f650 3c95 9119 aade 6716 28ac 98af 8915 e48d 99da 03bd
      4373 7bd0 6779 8d04 688d a4e5 ecd0 777a cb0e 3cb9 b814 7011 7805 cbdd ae0c 09b8
  - name: the monitor for d5 of kitrig 0.1.0
    release: 0.1.0
    image: monitor-0.1.0.s19
