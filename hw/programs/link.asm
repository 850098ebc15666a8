* The resident part of the fast link. docs/link.md defines its commands.
* Like the other programs here it is in the 6800's mnemonics, for both CPUs.

        ORG     ORIGIN
IDLE    LDS     #STACK
        IFNE    M6809
        ORCC    #$50
        ELSE
        SEI
        ENDC
        LDAA    #DARK
        STAA    SEGPORT
        LDAA    #LISTEN
        STAA    SCANPORT
LOST    BSR     GETBYTE         only a break gets out of here
        BRA     LOST

* A = the next byte. A break starts a command instead.
GETBYTE LDAA    #1
BIT     CLRB
COUNT   INCB
        TST     SENSE
        IFNE    PRESSEDHIGH
        BMI     COUNT
        ELSE
        BPL     COUNT
        ENDC
        DECB
        BEQ     COUNT
        CMPB    #BREAKCOUNT
        BCC     COMMAND
        CMPB    #LONGCOUNT
        ROLA
        BCC     BIT
        RTS

COMMAND LDS     #STACK
        LDX     #ROUTINE
HEADER  BSR     GETBYTE
        STAA    0,X
        INX
        CPX     #CRC
        BNE     HEADER
        LDX     #$FFFF
        STX     CRC
        LDX     #ROUTINE
VERIFY  LDAA    0,X
        BSR     FOLD
        INX
        CPX     #CRC
        BNE     VERIFY
        LDX     CRC
        BNE     LOST
        LDX     CHECK           ties the reply to this command
        STX     CRC
        LDX     ROUTINE
        JSR     0,X
FINISH  LDAA    CRC+1
        LDAB    CRC
        PSHB
        BSR     SEND
        PULA
        BSR     SEND
        BRA     IDLE

* Receives FIRST up to AFTER, and sends back what memory then holds.
WRITE   LDX     FIRST
STORE   BSR     GETBYTE
        STAA    0,X
        INX
        CPX     AFTER
        BNE     STORE
READ    LDX     FIRST
FETCH   LDAA    0,X
        BSR     SEND
        INX
        CPX     AFTER
        BNE     FETCH
        RTS

* Adds A to the CRC. Keeps X.
FOLD    EORA    CRC+1
        TAB
        LDAA    #8
        STAA    SHIFTS
        LDAA    CRC
SHIFT   LSRA
        RORB
        BCC     SHIFTED
        EORA    #$84
        EORB    #$08
SHIFTED DEC     SHIFTS
        BNE     SHIFT
        STAA    CRC
        STAB    CRC+1
        RTS

* Adds A to the reply. Keeps X.
SEND    PSHA
        PSHA
        BSR     FOLD
        LDAA    #QUIET          no digit is selected, so nothing lights
        STAA    SCANPORT
        PULA
        LSRA
        LSRA
        LSRA
        LSRA
        ORAA    #$30
        BSR     SHOW
        PULA
        ANDA    #$0F
        ORAA    #$20
SHOW    STAA    SEGPORT
PAUSE   LDAB    #HOLDCOUNT
HOLD    DECB
        BNE     HOLD
        RTS

ROUTINE RMB     2
FIRST   RMB     2
AFTER   RMB     2
CHECK   RMB     2
CRC     RMB     2
SHIFTS  RMB     1
        RMB     23
STACK   RMB     1
        END
