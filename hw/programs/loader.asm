* The part of the fast link that is typed, so every byte costs three keys.
* It stores what arrives from LAST downwards. The final byte turns the closing
* branch into one to the next address, where link.asm then stands.

        ORG     ORIGIN
        LDX     #LISTEN*256+4   select the data contact; keys no longer interrupt
        STX     SCANPORT
        LDX     #LAST+1
BYTE    LDAA    #1              this bit leaves after eight more have come
BIT     CLRB
COUNT   INCB
        TST     SENSE
        IFNE    PRESSEDHIGH
        BMI     COUNT
        ELSE
        BPL     COUNT
        ENDC
        DECB
        BEQ     COUNT           not closed yet
        CMPB    #LONGCOUNT      a short closure is a 1
        ROLA
        BCC     BIT
        IFNE    M6809
        STA     ,-X
        ELSE
        DEX
        STAA    0,X
        ENDC
        BRA     BYTE
        END
