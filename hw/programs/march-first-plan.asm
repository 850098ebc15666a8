* March C- on FIRST up to AFTER, with four data backgrounds. For each of the
* first failures it sends the address, the byte written and the byte read.

        ORG     ORIGIN
        LDAA    #MOSTFAILURES
        STAA    LEFT
        CLRA
        BSR     MARCH
        LDAA    #$55
        BSR     MARCH
        LDAA    #$33
        BSR     MARCH
        LDAA    #$0F
MARCH   LDAB    LEFT            one background with failures tells enough
        CMPB    #MOSTFAILURES
        BNE     DONE
        LDX     FIRST
FILL    STAA    0,X
        INX
        CPX     AFTER
        BNE     FILL
        BSR     UP
        BSR     UP
        BSR     DOWN
        BSR     DOWN            the last element follows; its writes do no harm

* Both expect A in each cell and write its complement, which A then holds.
UP      STAA    WANTED
        COMA
        LDX     FIRST
UPCELL  LDAB    0,X
        CMPB    WANTED
        BEQ     UPGOOD
        BSR     REPORT
UPGOOD  STAA    0,X
        INX
        CPX     AFTER
        BNE     UPCELL
        RTS

DOWN    STAA    WANTED
        COMA
        LDX     AFTER
DNCELL  DEX
        LDAB    0,X
        CMPB    WANTED
        BEQ     DNGOOD
        BSR     REPORT
DNGOOD  STAA    0,X
        CPX     FIRST
        BNE     DNCELL
        RTS

REPORT  TST     LEFT
        BEQ     DONE
        DEC     LEFT
        PSHA
        PSHB
        STX     WHERE
        LDAA    WHERE
        JSR     SEND
        LDAA    WHERE+1
        JSR     SEND
        LDAA    WANTED
        JSR     SEND
        PULA
        JSR     SEND
        PULA
DONE    RTS

LEFT    FCB     0
WANTED  FCB     0
WHERE   FDB     0
        END
