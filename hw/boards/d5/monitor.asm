; A monitor for the MEK6802D5; docs/d5.md is its manual. Each ORG fixes an address that programs
; written for the kit rely on. Names in capitals are theirs too.

segments        EQU     $E484           ; 0 lights a segment; bit 7 is 0 while the chosen key is down
control_a       EQU     $E485           ; CA1 hears the tape; CA2 low lets the trace counter run
selects         EQU     $E486           ; bits 0-5: digit and key row; 6-7: key column; 7: tape
control_b       EQU     $E487           ; CB1 rises with a key; CB2 falls when the counter ends

quiet           EQU     $06             ; control values: no interrupt, C2 an input
keys_on         EQU     $07
trace_on        EQU     $0E
counter_held    EQU     $3E
counter_runs    EQU     $36

ram_start       EQU     $E400
user_stack      EQU     $E418
MNPTR           EQU     $E419
last_key        EQU     $E41B
key_waiting     EQU     $E41C
DISBUF          EQU     $E41D
ROLPAS          EQU     $E423
delay_x         EQU     $E424
sum_x           EQU     $E426
kept_x          EQU     $E428
offset_address  EQU     $E42A
HEXBUF          EQU     $E42C
user_sp         EQU     $E42F
user_cc         EQU     $E431           ; CC to PC lie as an interrupt stacks them
user_b          EQU     $E432
user_a          EQU     $E433
user_x          EQU     $E434
user_pc         EQU     $E436
stepping        EQU     $E438
after_stop      EQU     $E439
running         EQU     $E43B
user_irq        EQU     $E43C
FNCFL           EQU     $E43E
FNCPNT          EQU     $E43F
shown_register  EQU     $E441
break_current   EQU     $E442
break_count     EQU     $E444
break_table     EQU     $E445
break_end       EQU     $E459
tape_byte       EQU     $E459
tape_shift      EQU     $E45A
tape_bits       EQU     $E45B
tape_level      EQU     $E45C
tape_sum        EQU     $E45E
tape_first      EQU     $E460
tape_last       EQU     $E462
monitor_stack   EQU     $E47E

break_opcode    EQU     2               ; in an entry, after its address
break_state     EQU     3               ; 0 while the entry is free
in_use          EQU     $01
planted         EQU     $81
swi_opcode      EQU     $3F

key_m           EQU     $80
key_ex          EQU     $81
key_rd          EQU     $82
key_go          EQU     $83
key_fs          EQU     $84
key_fc          EQU     $85
key_pl          EQU     $86
key_tb          EQU     $87

leader_bytes    EQU     840
record_mark     EQU     $53

                ORG     $F000
; Clears downwards, so that each PIA's control register uncovers its direction register.
RESET           SEI
                CLRA
                LDX     #control_b+1
reset_clear     DEX
                STAA    0,X
                CPX     #ram_start
                BNE     reset_clear
                LDX     #user_stack
                STX     user_sp
                BRA     PROMPT

                ORG     $F024
PROMPT          LDX     #dash_text
; The prompt, with the text at X in place of the dash.
prompt_with     SEI
                LDS     #monitor_stack
                JSR     show_text
                JSR     take_over
                LDX     #prompt_keys
                STX     MNPTR
                JMP     PUT

; Shows the text at X until EX is pressed.
stop_with       SEI
                LDS     #monitor_stack
                JSR     show_text
                JSR     take_over
                LDX     #DIDDLE
                STX     MNPTR
                JMP     PUT

                ORG     $F04E
; Uses no scratch RAM, since it interrupts the routines that do.
GET             LDAA    control_b
                PSHA
                ANDA    #$FE            ; the search itself makes edges on CB1
                STAA    control_b
                LDAA    #$FF
                STAA    segments
get_sweep       LDX     #key_codes-1
                LDAA    #$01
get_try         INX
                STAA    selects
                LDAB    segments
                BPL     get_found
                ADDA    #$40            ; next column
                BCC     get_try
                ASLA                    ; next row
                CMPA    #$40
                BNE     get_try
                BRA     get_sweep
get_found       LDAA    0,X
get_held        LDAB    segments
                BPL     get_held
                LDX     #2796           ; 25 ms for the contact to stop bouncing
get_settle      DEX
                BNE     get_settle
                LDAB    segments
                BPL     get_held        ; it was a bounce of the press
                STAA    last_key
                LDAB    #$FF
                STAB    key_waiting
                STAB    selects
                LDAB    selects         ; drops the CB1 flag
                PULB
                STAB    control_b
                RTS

                ORG     $F0A2
DIDDLE          RTS

key_codes       FCB     $0,$F,$E,$D
                FCB     $1,$2,$3,$C
                FCB     $4,$5,$6,$B
                FCB     $7,$8,$9,$A
                FCB     key_fs,key_fc,key_pl,key_tb
                FCB     key_m,key_ex,key_rd,key_go

                ORG     $F0BB
PUT             CLRA                    ; the digit's number
                LDAB    #$20            ; and its select line
put_digit       PSHB
                PSHA
                LDX     #DISBUF
                JSR     ADDAX
                LDAA    0,X
                COMA
                STAB    selects
                STAA    segments
                JSR     DLY1
                LDAA    #$FF
                STAA    segments
                STAA    selects         ; every row, so that any key interrupts
                LDX     MNPTR
                JSR     0,X
                PULA
                PULB
                INCA
                LSRB
                BNE     put_digit
                BRA     PUT

; Turns the byte in A into glyphs in A and B. Takes the same time for any byte.
glyph_pair      LDX     #glyphs
                STX     sum_x
                TAB
                LSRA
                LSRA
                LSRA
                LSRA
                STAA    sum_x+1
                LDX     sum_x
                LDAA    0,X
                ANDB    #$0F
                STAB    sum_x+1
                LDX     sum_x
                LDAB    0,X
                RTS

; Copies six glyphs from X to DISBUF.
show_text       LDAA    0,X
                LDAB    1,X
                STAA    DISBUF
                STAB    DISBUF+1
                LDAA    2,X
                LDAB    3,X
                STAA    DISBUF+2
                STAB    DISBUF+3
                LDX     4,X
                STX     DISBUF+4
                RTS

                ORG     $F120
DYSCOD          PSHA
                PSHB
                STX     kept_x
                LDAA    HEXBUF
                BSR     glyph_pair
                STAA    DISBUF
                STAB    DISBUF+1
                LDAA    HEXBUF+1
                BSR     glyph_pair
                STAA    DISBUF+2
                STAB    DISBUF+3
                LDAA    HEXBUF+2
                BSR     glyph_pair
                STAA    DISBUF+4
                STAB    DISBUF+5
; Clock programs call this after every digit, and count 535 such digits to the second.
                LDAB    #58
dyscod_pace     DECB
                BNE     dyscod_pace
                LDX     kept_x
                PULB
                PULA
                RTS

dash_text       FCB     $40,$00,$00,$00,$00,$00
bad_text        FCB     $7C,$77,$5E,$00,$00,$00
fail_text       FCB     $71,$77,$06,$38,$53,$53
bad_stack_text  FCB     $40,$6D,$73,$40,$53,$53

                ORG     $F169
DLY25           STX     delay_x
                LDX     #2794
                BRA     delay

                ORG     $F171
DLY1            STX     delay_x
                LDX     #109
                BRA     delay

                ORG     $F179
DLYX            STX     delay_x
delay           DEX
                BNE     delay
                LDX     delay_x
                RTS

                ORG     $F183
ADDAX           STX     sum_x
                ADDA    sum_x+1
                STAA    sum_x+1
                BCC     addax_done
                INC     sum_x
addax_done      LDX     sum_x
                RTS

                ORG     $F195
CLRDS           STX     kept_x
                LDX     #DISBUF+5
clrds_digit     LSRA
                BCC     clrds_next
                CLR     0,X
clrds_next      DEX
                CPX     #DISBUF-1
                BNE     clrds_digit
                LDX     kept_x
                RTS

                ORG     $F1AA
ROLL2           STX     kept_x
                LDX     HEXBUF
                TST     ROLPAS
                BNE     roll2_store
                PSHB
                LDAB    0,X
                ASLB
                ASLB
                ASLB
                ASLB
                ABA
                PULB
roll2_store     STAA    0,X
                CLR     ROLPAS
                LDX     kept_x
                RTS

                ORG     $F1CC
ROLL4           TST     ROLPAS
                BEQ     roll4_shift
                CLR     ROLPAS
                CLR     HEXBUF
                CLR     HEXBUF+1
roll4_shift     PSHB
                LDAB    #4
roll4_bit       ASL     HEXBUF+1
                ROL     HEXBUF
                DECB
                BNE     roll4_bit
                PULB
                ORAA    HEXBUF+1
                STAA    HEXBUF+1
                RTS

                ORG     $F1EF
RDKEY           CLR     key_waiting
                LDAA    last_key
                RTS

; Each mode of the keypad is an MNPTR routine that starts by calling this. With no key waiting it
; returns past that routine, to PUT.
next_key        LDAA    key_waiting
                BNE     RDKEY
                INS
                INS
                RTS

                ORG     $F200           ; glyph_pair needs the start of a page
glyphs          FCB     $3F,$06,$5B,$4F,$66,$6D,$7D,$07
                FCB     $7F,$67,$77,$7C,$39,$5E,$79,$71

fs_label        EQU     $716D
target_label    EQU     $0077
first_label     EQU     $7C7C
last_label      EQU     $7979

; Shifts the digit in A into the address on show, beside the two glyphs in X.
enter_address   JSR     ROLL4
show_address    CLRA
; Shows HEXBUF's address and the glyphs in X, less the digits set in A.
show_labelled   JSR     DYSCOD
                STX     DISBUF+4
                JMP     CLRDS

; Shows HEXBUF, less the digits set in A.
show_digits     JSR     DYSCOD
                JMP     CLRDS

; Hands the next keys to the routine at X.
set_mode        STX     MNPTR
new_number      LDAA    #1
                STAA    ROLPAS
                RTS

; Undoes what a program may have left behind. Each port is written before it becomes an output,
; or the display would flash.
take_over       LDAA    #quiet
                STAA    control_b
                STAA    control_a
                LDX     #$FF00
                STX     segments
                STX     selects
                LDX     #$7F00+quiet
                STX     segments
                LDX     #$FF00+quiet
                STX     selects
                CLRA
                STAA    running
                STAA    stepping
                STAA    key_waiting
                STAA    FNCFL
                JSR     lift_breaks
                LDAA    selects
                LDAA    #keys_on
                STAA    control_b
                BRA     new_number

prompt_keys     JSR     next_key
                LDX     #0              ; no label
                CMPA    #key_fs
                BEQ     prefix_set
                LDAB    FNCFL
                BNE     prefixed_key
                TSTA
                BPL     enter_address
prompt_command  CMPA    #key_rd
                BEQ     to_registers
                CMPA    #key_pl
                BEQ     to_punch
                LDAB    ROLPAS          ; zero once an address has been typed
                CMPA    #key_go
                BEQ     prompt_go
                CMPA    #key_m
                BEQ     memory_open
prompt_done     RTS
to_registers    JMP     register_first
to_punch        JMP     punch_open

prompt_go       TSTB
                BNE     prompt_continue
                LDX     HEXBUF
                STX     user_pc
prompt_continue LDX     #run_on
                JMP     step

prefix_set      LDX     #fs_label
                LDAB    #1
                STAB    FNCFL
prefix_show     STX     DISBUF+4
                RTS

prefixed_key    TSTA
                BPL     user_function
                CMPA    #key_pl
                BEQ     prefixed_tape
                CLR     FNCFL
                CMPA    #key_fc
                BEQ     prefix_show
                CMPA    #key_rd
                BEQ     prefixed_tape
                CMPA    #key_tb
                BNE     prompt_command  ; FS makes no difference to M and GO
                JMP     break_open
prefixed_tape   JSR     LOAD            ; FNCFL is still set for P/L, and clear for RD
                JMP     PROMPT

; FS stays on show, and so stays pending: a further digit calls a function too.
user_function   LDX     FNCPNT
                BEQ     prompt_done     ; no table since reset
                ASLA
                JSR     ADDAX
                LDX     0,X
                JMP     0,X

memory_keys     JSR     next_key
                BMI     memory_command
                JSR     ROLL2
                BRA     memory_show
memory_command  LDX     HEXBUF
                CMPA    #key_fs
                BEQ     offset_open
                CMPA    #key_go
                BEQ     memory_next
                CMPA    #key_m
                BNE     memory_done
                DEX
                BRA     memory_at
memory_next     INX
memory_at       STX     HEXBUF
memory_open     CLR     FNCFL
                LDX     #memory_keys
                JSR     set_mode
memory_show     LDX     HEXBUF
                LDAA    0,X             ; read back, so that ROM shows what it kept
                STAA    HEXBUF+2
                JSR     DYSCOD
memory_done     RTS

; FNCFL is 1 while the target is typed or out of range, and 2 while an offset is on show.
offset_open     STX     offset_address
                INC     FNCFL
                LDX     #target_keys
                JSR     set_mode
                LDX     #target_label
                LDAA    #$3C
                JMP     show_labelled

target_keys     JSR     next_key
                BMI     target_command
                LDX     #target_label
                JMP     enter_address
target_command  CMPA    #key_go
                BNE     memory_done
                LDX     #offset_keys
                STX     MNPTR
                LDAA    HEXBUF
                LDAB    HEXBUF+1
                SEC                     ; a branch counts from the byte after its offset
                SBCB    offset_address+1
                SBCA    offset_address
                STAB    HEXBUF+2
                ASLB
                ADCA    #0              ; zero if A only extends the sign of B
                BNE     offset_bad
                INC     FNCFL
                LDAA    #$3C
                JMP     show_digits
offset_bad      LDX     #bad_text
                JMP     show_text

offset_keys     JSR     next_key
                LDX     offset_address
                LDAB    FNCFL
                CMPB    #2
                BEQ     offset_shown
                CMPA    #key_m          ; the only way back from bAd
                BRA     offset_drop
offset_store    LDAA    HEXBUF+2
                STAA    0,X
                JMP     memory_next
offset_shown    CMPA    #key_go
                BEQ     offset_store
                CMPA    #key_fc
offset_drop     BNE     offset_done
                JMP     memory_at
offset_done     RTS

; For each register: the word that ends with it, the digits to blank, and its label.
register_table  FDB     user_pc
                FCB     $00,$73,$39
                FDB     user_a-1
                FCB     $30,$00,$77
                FDB     user_b-1
                FCB     $30,$00,$7C
                FDB     user_x
                FCB     $00,$06,$5E
                FDB     user_sp
                FCB     $00,$6D,$73
                FDB     user_cc-1
                FCB     $30,$39,$39
last_register   EQU     5

register_entry  LDAA    shown_register
                ASLA
                ASLA
                ADDA    shown_register
                LDX     #register_table
                JMP     ADDAX

register_keys   JSR     next_key
                BPL     register_edit
                LDAB    shown_register
                CMPA    #key_go
                BEQ     register_next
                CMPA    #key_m
                BEQ     register_back
                CMPA    #key_tb
                BNE     offset_done
                LDX     #show_stop
                JMP     step
register_back   DECB
                BPL     register_open
                LDAB    #last_register
                BRA     register_open
register_next   INCB
                CMPB    #last_register
                BLS     register_open
register_first  CLRB
register_open   STAB    shown_register
                LDX     #register_keys
                JSR     set_mode
                BSR     register_entry
                LDX     0,X
                LDX     0,X
                STX     HEXBUF
register_show   BSR     register_entry
                LDAA    2,X
                LDX     3,X
                JMP     show_labelled

register_edit   JSR     ROLL4
                BSR     register_entry
                LDAB    2,X
                LDX     0,X
                LDAA    HEXBUF+1
                STAA    1,X
                TSTB
                BNE     register_show   ; it has only one byte
                LDAA    HEXBUF
                STAA    0,X
                BRA     register_show

break_open      LDX     #break_keys
                STX     MNPTR
                BRA     break_next

break_keys      JSR     next_key
                BMI     break_command
                JSR     ROLL4
                BRA     break_show
break_command   CMPA    #key_fs
                BEQ     break_add
                CMPA    #key_go
                BEQ     break_next
                CMPA    #key_fc
                BNE     break_done
                BSR     break_find
                BCC     break_next
                STX     break_current
                CLR     break_state,X
                DEC     break_count
break_next      LDX     break_current
; Shows the entry in use that comes before X, going round.
break_before    LDAA    break_count
                BEQ     break_none
break_search    CPX     #break_table
                BNE     break_back
                LDX     #break_end
break_back      DEX
                DEX
                DEX
                DEX
                LDAA    break_state,X
                BEQ     break_search
                STX     break_current
                LDX     0,X
                STX     HEXBUF
break_settle    JSR     new_number
break_show      LDAA    break_count
                STAA    HEXBUF+2
                JSR     DYSCOD
break_done      RTS
break_none      STAA    HEXBUF+2
                JSR     new_number
                LDAA    #$3E
                JMP     show_digits

; Sets carry, and X to the entry, if there is a breakpoint at HEXBUF's address.
break_find      LDX     #break_table
break_compare   LDAA    break_state,X
                BEQ     break_differs
                LDAA    0,X
                LDAB    1,X
                EORA    HEXBUF
                BNE     break_differs
                EORB    HEXBUF+1
                SEC
                BEQ     break_done
break_differs   BSR     break_after
                BNE     break_compare
                CLC
                RTS

; Moves X on by one entry. Z is set after the last.
break_after     INX
                INX
                INX
                INX
                CPX     #break_end
                RTS

break_add       BSR     break_find
                BCS     break_keep
                LDX     #break_table
break_vacancy   LDAA    break_state,X
                BEQ     break_try
                BSR     break_after
                BNE     break_vacancy
                BRA     break_refused
break_try       STX     break_current   ; after a refusal, GO then shows the newest breakpoint
                LDX     HEXBUF
                LDAB    0,X
                LDAA    #swi_opcode     ; only RAM takes both this and its complement
                STAA    0,X
                CMPA    0,X
                BNE     break_restore
                COMA
                STAA    0,X
                CMPA    0,X
break_restore   TPA
                STAB    0,X
                TAP
                BNE     break_refused
                LDX     break_current
                LDAA    HEXBUF
                LDAB    HEXBUF+1
                STAA    0,X
                STAB    1,X
                LDAA    #in_use
                STAA    break_state,X
                INC     break_count
break_keep      STX     break_current
break_refused   JMP     break_settle

; Runs one instruction of the program, saves its registers, and goes on at X.
step            STX     after_stop
                LDAB    #1
resume          LDAA    #quiet
                STAA    control_b
                STAB    stepping
                LDS     user_sp
                LDX     #user_pc+1
resume_byte     LDAA    0,X
                COMA                    ; only RAM takes both a byte and its complement
                PSHA
                PULB
                CBA
                BNE     bad_stack
                COMA
                PSHA
                PULB
                CBA
                BNE     bad_stack
                DES
                DEX
                CPX     #user_cc-1
                BNE     resume_byte
                LDAA    #counter_held
                STAA    running         ; any value but 0
                LDAB    stepping
                BNE     resume_step
                LDAA    selects
                LDAA    #keys_on
                STAA    control_b
                RTI
resume_step     STAA    control_a
                LDAA    selects         ; drops the CB2 flag
                LDAA    #counter_runs
                LDAB    #trace_on
; 15 cycles follow this write, so the counter ends with the first cycle of the instruction.
                STAA    control_a
                STAB    control_b
                RTI
bad_stack       LDX     #bad_stack_text
                JMP     stop_with

                ORG     $F533
; Whatever the polarity, a 0 holds four rising edges and a 1 holds eight. Counting them keeps step
; with the tape at any speed, and the time across the first four tells which it is.
TIN             LDAA    segments        ; drops an old CA1 flag
                BSR     tape_edge
tin_hunt        CLRB
                BSR     tape_edge
                CMPB    #51             ; 640 cycles: more than half a 1 period and half a 0 period
                BCS     tin_hunt
                CLRB
                BSR     tape_edge
                BSR     tape_edge
                CMPB    #89             ; 1,119 cycles: it was a start bit, not a dropout
                BCS     tin_hunt
                LDAA    #$80            ; this bit falls out after the eighth
tin_bit         BSR     tape_edge
                CLRB
                BSR     tape_three
                CMPB    #135            ; 1,678 cycles
                BCC     tin_shift
                BSR     tape_edge
                BSR     tape_three
                SEC
tin_shift       RORA
                BCC     tin_bit
                BSR     tape_three      ; well into the stop bits
                STAA    tape_byte
                TAB
                ADDB    tape_sum
                STAB    tape_sum
                RTS

tape_three      BSR     tape_edge
                BSR     tape_edge
; Waits for an edge on CA1, and adds one to B for every 12 cycles.
tape_edge       INCB
                TST     control_a
                BPL     tape_edge
                TST     segments
                RTS

; Sends the byte in A. The waits make every half period 186 or 187 cycles for a 1, and 374 or 375
; for a 0. The last lacks 103 cycles, in which the caller fetches the next byte and calls again.
tape_frame      STAA    tape_byte
                STAA    tape_shift
                LDAB    #11
                STAB    tape_bits
                CLC                     ; the start bit
frame_bit       LDAA    #0
                ROLA
                STAA    tape_level
                INCA
                ASLA
                ASLA                    ; four or eight periods
frame_period    LDAB    #$7F
                BSR     frame_edge
                LDAB    #26
frame_low       DECB
                BNE     frame_low
                LDAB    #$FF
                BSR     frame_edge
                DECA
                BEQ     frame_next
                LDAB    #24
frame_high      DECB
                BNE     frame_high
                NOP
                BRA     frame_period
frame_next      DEC     tape_bits
                BEQ     frame_done
                LDAB    #19
frame_between   DECB
                BNE     frame_between
                SEC                     ; the stop bits follow the data in
                ROR     tape_shift
                BRA     frame_bit

frame_edge      STAB    selects
                LDAB    tape_level
                BNE     frame_done
                LDAB    #31
frame_stretch   DECB
                BNE     frame_stretch
frame_done      RTS

plant_breaks    LDX     #break_table
plant_entry     LDAA    break_state,X
                BEQ     plant_next
                LDAA    #planted
                STAA    break_state,X
                STX     kept_x
                LDX     0,X
                LDAA    0,X
                LDAB    #swi_opcode
                STAB    0,X
                LDX     kept_x
                STAA    break_opcode,X
plant_next      JSR     break_after
                BNE     plant_entry
                RTS

lift_breaks     LDX     #break_table
lift_entry      LDAA    break_state,X
                BPL     lift_next
                LDAA    #in_use
                STAA    break_state,X
                LDAA    break_opcode,X
                STX     kept_x
                LDX     0,X
                LDAB    0,X
                CMPB    #swi_opcode
                BNE     lift_kept       ; the program has written there since
                STAA    0,X
lift_kept       LDX     kept_x
lift_next       JSR     break_after
                BNE     lift_entry
                RTS

                ORG     $F608
; Leaves 18 cycles of the last half period to the caller's loop.
tape_out        JSR     tape_frame
                LDAB    #10
tape_out_rest   DECB
                BNE     tape_out_rest
                RTS

; Sends and sums the byte in A after 6 x B cycles, which fill what the caller left of the 103.
punch_byte      DECB
                BNE     punch_byte
                TAB
                ADDB    tape_sum
                STAB    tape_sum
                JMP     tape_frame

                ORG     $F630
PNCHB           LDAA    #$FF
                STAA    segments
                LDX     #leader_bytes
punch_leader    LDAA    #$FF
                NOP
                NOP
                LDAB    #11
                BSR     punch_byte
                DEX
                BNE     punch_leader
                LDAA    #record_mark
                NOP
                NOP
                LDAB    #11
                BSR     punch_byte
                CLR     tape_sum
                LDX     #tape_first
                LDAB    #10
                BRA     punch_address
punch_range     NOP
                LDAB    #10
punch_address   LDAA    0,X
                BSR     punch_byte
                INX
                CPX     #tape_last+2
                BNE     punch_range
                LDX     tape_first
                LDAB    #9
                BRA     punch_data
punch_next      INX
                NOP
                LDAB    #10
punch_data      LDAA    0,X
                BSR     punch_byte
                CPX     tape_last
                BNE     punch_next
                LDAA    tape_sum
                NEGA
                NOP
                NOP
                LDAB    #10
                BSR     punch_byte
                LDAB    #22             ; the rest of the last half period
punch_rest      DECB
                BNE     punch_rest
                RTS

                ORG     $F69C
LOAD            JSR     TIN
load_leader     INCA
                BNE     LOAD            ; hiss can look like the mark, so it must follow an FF
                JSR     TIN
                CMPA    #record_mark
                BNE     load_leader
                CLR     tape_sum
                LDX     #tape_first
load_range      JSR     TIN
                STAA    0,X
                INX
                CPX     #tape_last+2
                BNE     load_range
                LDX     tape_first
                DEX
load_data       INX
                JSR     TIN
                LDAB    FNCFL
                BEQ     load_compare
                STAA    0,X
load_compare    CMPA    0,X
                BNE     load_failed
                CPX     tape_last
                BNE     load_data
                JSR     TIN
                LDAB    tape_sum
                BNE     load_failed
load_done       RTS
load_failed     STX     user_x
                STAA    user_a
                LDAB    FNCFL
                BMI     load_done
                LDX     #fail_text
                JMP     prompt_with

punch_open      LDX     #first_keys
                JSR     punch_ask
first_show      LDX     #first_label
                JMP     show_address

first_keys      JSR     next_key
                BMI     first_command
                JSR     ROLL4
                BRA     first_show
first_command   CMPA    #key_go
                BNE     load_done
                LDX     HEXBUF
                STX     tape_first
                LDX     #last_keys
                BSR     punch_ask
last_show       LDX     #last_label
                JMP     show_address

last_keys       JSR     next_key
                BMI     last_command
                JSR     ROLL4
                BRA     last_show
last_command    CMPA    #key_go
                BNE     load_done
                LDX     HEXBUF
                STX     tape_last
                LDAA    HEXBUF
                LDAB    HEXBUF+1
                SUBB    tape_first+1
                SBCA    tape_first
                BCS     punch_refused
                JSR     PNCHB
                JMP     PROMPT
punch_refused   LDX     #bad_text
                JMP     prompt_with

punch_ask       CLR     HEXBUF
                CLR     HEXBUF+1
                JMP     set_mode

                ORG     $F773
on_nmi          LDAA    stepping
                BNE     save_registers
                LDAA    control_b
                COMA
                BITA    #$81            ; zero if CB1 is both flagged and enabled
                BNE     nmi_foreign
                JSR     GET
                CMPA    #key_ex
                BNE     nmi_done
                LDAA    running
                BNE     stop
                JMP     PROMPT
nmi_foreign     LDAA    running
                BNE     stop
nmi_done        RTI

stop            LDX     #show_stop
                STX     after_stop
save_registers  LDAA    #quiet
                STAA    control_b
                LDX     #user_cc
save_byte       PULA
                STAA    0,X
                INX
                CPX     #user_pc+2
                BNE     save_byte
                STS     user_sp
                LDS     #monitor_stack
                LDX     after_stop
                JMP     0,X

show_stop       JSR     take_over
                JSR     register_first
                JMP     PUT

; GO steps first, so that it can leave a breakpoint, and comes here to run on.
run_on          LDAA    #quiet
                STAA    control_a
                JSR     plant_breaks
                STX     break_current   ; the editor then opens at the last entry
                CLRB
                JMP     resume

                ORG     $F7D2
on_swi          TSX                     ; PC goes back to the SWI, where a breakpoint's opcode belongs
                LDAA    6,X
                BNE     swi_low
                DEC     5,X
swi_low         DEC     6,X
                BRA     stop

                ORG     $F7EC
on_irq          LDX     user_irq
                JMP     0,X

                ORG     $F7F8
                FDB     on_irq,on_swi,on_nmi,RESET
