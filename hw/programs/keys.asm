* Scans the matrix SCANS times. FIRST up to AFTER holds the value of the scan port for
* each of the 24 crosspoints. A scan sends the control register that latches
* "any key", then the sense pin's levels, last crosspoint first.
* Interrupts are unmasked, so a return line that is joined to one ends the link.

        ORG     ORIGIN
        IFNE    M6809
        ANDCC   #$AF
        ELSE
        CLI
        ENDC
        LDAA    #SCANS
        STAA    LEFT
SCAN    LDX     FIRST
        LDAA    ANYCLEAR        clears the flag
BYTE    LDAA    #1
BIT     LDAB    0,X
        STAB    SCANPORT
        INX
        LDAB    SENSE
        ASLB
        ROLA
        BCC     BIT
        PSHA
        CPX     AFTER
        BNE     BYTE
        IFEQ    ANYCLEAR-SENSE  then the scan has cleared the flag again
        LDAA    #QUIET
        STAA    SCANPORT
        LDAA    ANYCLEAR
        LDAA    #ALLKEYS
        STAA    SCANPORT
        ENDC
        LDAA    #QUIET
        STAA    SCANPORT
        LDAA    ANYFLAG
        JSR     SEND
        PULA
        JSR     SEND
        PULA
        JSR     SEND
        PULA
        JSR     SEND
        DEC     LEFT
        BNE     SCAN
        RTS

LEFT    FCB     0
        END
