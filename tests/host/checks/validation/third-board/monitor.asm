* The least monitor that the rig can work with: it polls its keys between frames.

PORTA   EQU     $8004
PORTB   EQU     $8006
ADDRESS EQU     0
OPEN    EQU     2               not 0 while a byte is shown
DIGITS  EQU     3               six offsets into GLYPHS
SAVED   EQU     9
SELECT  EQU     11
DARK    EQU     16

        ORG     $C000
START   LDS     #$3F
        LDX     #$7F04
        STX     PORTA
        STX     PORTA           segments off
        LDX     #$FF04
        STX     PORTB
        STX     PORTB
STOP    LDX     #0
        STX     ADDRESS
        CLR     OPEN

SHOW    LDX     #DIGITS
        LDAA    ADDRESS
        BSR     SPLIT
        LDAA    ADDRESS+1
        BSR     SPLIT
        LDAA    #DARK
        STAA    0,X
        STAA    1,X
        TST     OPEN
        BEQ     FRAME
        LDX     ADDRESS
        LDAA    0,X
        LDX     #DIGITS+4
        BSR     SPLIT

FRAME   LDAB    #$FE
        LDX     #DIGITS
DIGIT   LDAA    0,X
        STX     SAVED
        STAA    SELECT+1
        LDAA    #GLYPHS/256
        STAA    SELECT
        LDX     SELECT
        LDAA    0,X
        STAB    PORTB
        STAA    PORTA
        LDAA    #150
HOLD    DECA
        BNE     HOLD
        LDAA    #$7F
        STAA    PORTA
        LDX     SAVED
        INX
        SEC
        ROLB
        CPX     #DIGITS+6
        BNE     DIGIT

        LDX     #KEYS
POLL    LDAA    0,X
        STAA    PORTB
        TST     PORTA
        BMI     DOWN
        INX
        INX
        CPX     #KEYS+40
        BNE     POLL
        BRA     FRAME

SPLIT   TAB
        LSRA
        LSRA
        LSRA
        LSRA
        ANDB    #$0F
        STAA    0,X
        STAB    1,X
        INX
        INX
        RTS

DOWN    TST     PORTA
        BMI     DOWN
        LDAB    1,X
        LDX     ADDRESS
        CMPB    #$10
        BLO     HEX
        BEQ     LOOK
        CMPB    #$12
        BLO     NEXT
        BEQ     RUN
        JMP     STOP
RUN     JMP     0,X
NEXT    INX
        STX     ADDRESS
LOOK    STAB    OPEN
        JMP     SHOW

HEX     LDAA    #4
        TST     OPEN
        BNE     BYTE
SHIFT   ASL     ADDRESS+1
        ROL     ADDRESS
        DECA
        BNE     SHIFT
        ORAB    ADDRESS+1
        STAB    ADDRESS+1
        JMP     SHOW
BYTE    ASL     0,X
        DECA
        BNE     BYTE
        ORAB    0,X
        STAB    0,X
        JMP     SHOW

* The value of port B for each key, and its code.
KEYS    FCB     $3E,$10,$BE,$11,$7E,$12,$FE,$13
        FCB     $3D,$0F,$BD,$0E,$7D,$0D,$FD,$0C
        FCB     $3B,$0B,$BB,$0A,$7B,$09,$FB,$08
        FCB     $37,$07,$B7,$06,$77,$05,$F7,$04
        FCB     $2F,$03,$AF,$02,$6F,$01,$EF,$00

        ORG     $C300
GLYPHS  FCB     $01,$4F,$12,$06,$4C,$24,$20,$0F
        FCB     $00,$04,$08,$60,$31,$42,$30,$38,$7F

        ORG     $C3FE
        FDB     START
        END
