* FIRST up to AFTER holds pairs of values for the segment port and the scan port. Shows each pair.

        ORG     ORIGIN
        LDX     FIRST
PAIR    LDAA    0,X
        LDAB    1,X
        STAA    SEGPORT
        STAB    SCANPORT
        JSR     PAUSE
        INX
        INX
        CPX     AFTER
        BNE     PAIR
        RTS
        END
