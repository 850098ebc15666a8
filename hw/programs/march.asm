* Half of March C-, over several ranges as if they were one memory. FIRST up to
* AFTER is their table: for each, the first address to visit and the one beyond
* the last. UP and then DOWN, with the table reversed, make the whole march.
* MIXED is UP with three more backgrounds, in which any two bits differ once.
* For the first failures it sends the address, the byte written and the byte read.

* The last byte of INX and of DEX.
        IFNE    M6809
UPWARD  EQU     $01
DNWARD  EQU     $1F
        ELSE
UPWARD  EQU     $08
DNWARD  EQU     $09
        ENDC

        ORG     ORIGIN
MIXED   LDAA    #$55
        BSR     RISING
        LDAA    #$33
        BSR     RISING
        LDAA    #$0F
        BRA     RISING
DOWN    CLRA
        LDAB    #DNWARD
        BRA     HALF
UP      CLRA
RISING  LDAB    #UPWARD
HALF    STAB    STEP
        CLR     LEFT            the first sweep only fills
        BSR     SWEEP
        LDAB    #MOSTFAILURES
        STAB    LEFT
        BSR     SWEEP
        BSR     SWEEP           the last follows; its writes do no harm

* Expects A in each cell and writes its complement, which A then holds.
SWEEP   STAA    WANTED
        COMA
        LDX     FIRST
RANGE   STX     ENTRY
        LDX     2,X
        STX     BEYOND
        LDX     ENTRY
        LDX     0,X
CELL    LDAB    0,X
        CMPB    WANTED
        BEQ     WRITE
        TST     LEFT
        BEQ     WRITE
        DEC     LEFT
        STX     WHERE
        STAB    SEEN
        LDX     #WHERE
REPORT  LDAA    0,X
        JSR     SEND
        INX
        CPX     #SEEN+1
        BNE     REPORT
        LDX     WHERE
        LDAA    WANTED
        COMA
WRITE   STAA    0,X
        INX
STEP    EQU     *-1
        CPX     BEYOND
        BNE     CELL
        LDX     ENTRY
        INX
        INX
        INX
        INX
        CPX     AFTER
        BNE     RANGE
        RTS

LEFT    FCB     0
ENTRY   FDB     0
BEYOND  FDB     0
WHERE   FDB     0
WANTED  FCB     0
SEEN    FCB     0
        END
