#include "probe-firmware/sampler.hpp"

#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <string.h>

#include "probe-firmware/gpio.hpp"

// The build keeps the compiler out of r2-r17, so that the interrupt has nothing to push:
//   r2      SREG of the interrupted code     r10:r11         oldest record
//   r4:r5   next tick                        r12, r13, r14   segments, scan, aux: this sample
//   r6:r7   Z of the interrupted code        r3, r15, r16    the same, as last recorded
//   r8:r9   place of the next record         r17             zero

namespace kitrig {
namespace sampler {
namespace {

using protocol::Record;

// The build starts the compiler's variables above these two tables.
constexpr uint16_t actions_start = RAMSTART;
constexpr uint16_t records_start = actions_start + 256;
constexpr uint16_t records_end = KITRIG_VARIABLES_START;
static_assert(actions_start % 256 == 0 && records_end % 256 == 0, "only high bytes are compared");

// Bits of GPIOR0.
constexpr uint8_t senses_aux_bit = 0;
constexpr uint8_t overrun_bit = 1;

constexpr uint16_t tick_cycles = pins::cpu_hertz / 1000000 * protocol::tick_nanoseconds / 1000;
constexpr uint8_t play_began_bit = 5;
static_assert(protocol::play_began == 1 << play_began_bit &&
                  pins::transmit_led.port == pins::segment_inputs[0].port &&
                  pins::transmit_led.bit == play_began_bit,
              "the flag takes the place of a pin that never changes");
static_assert(pins::data.port == pins::reset_relay.port && pins::data.port == pins::enable.port &&
                  pins::data.port == pins::strobe.port,
              "an action is one write to one port");

volatile uint8_t* actions() {
    return reinterpret_cast<volatile uint8_t*>(actions_start);
}

uint16_t next_record_address() {
    uint16_t address;
    asm volatile("movw %0, r8" : "=r"(address) : : "memory");
    return address;
}

uint16_t oldest_record_address() {
    uint16_t address;
    asm volatile("movw %0, r10" : "=r"(address));
    return address;
}

}  // namespace

// The longest path (both banks, a strobe, a record) takes under 90 of the tick's 100 cycles, entry
// and return included.
ISR(TIMER0_COMPA_vect, ISR_NAKED) {
    asm volatile(
        R"(
        in   r13, %[banked]
        in   r12, %[segments]
        sbis %[flags], %[senses_aux]
        rjmp .Lsampled
        sbi  %[bank_port], %[bank_bit]
        rjmp .+0                        ; the multiplexer and the input synchroniser settle
        in   r14, %[banked]
        cbi  %[bank_port], %[bank_bit]
    .Lsampled:
        in   r2, __SREG__
        movw r6, r30
        mov  r30, r4
        ldi  r31, hi8(%[actions])
        ld   r31, Z
        bst  r31, %[begins_play]
        tst  r31
        brne .Lact
    .Lcompare:
        cp   r12, r3
        cpc  r13, r15
        cpc  r14, r16
        brne .Lrecord
        tst  r4
        breq .Lrecord
    .Lfinish:
        inc  r4
        brne 1f
        inc  r5
    1:  movw r30, r6
        out  __SREG__, r2
        reti

    .Lact:
        out  %[control], r31
        sbrs r31, %[strobes]
        rjmp 1f
        sbi  %[control], %[strobe_bit]
        cbi  %[control], %[strobe_bit]
    1:  ldi  r31, hi8(%[actions])
        st   Z, r17
        brtc .Lcompare

    .Lrecord:
        mov  r3, r12
        mov  r15, r13
        mov  r16, r14
        bld  r12, %[play_began]
        movw r30, r8
        st   Z+, r4
        st   Z+, r12
        st   Z+, r13
        st   Z+, r14
        cpi  r31, hi8(%[records_end])
        brne 1f
        ldi  r31, hi8(%[records_start])
    1:  cp   r30, r10
        cpc  r31, r11
        breq .Loverrun
        movw r8, r30
        rjmp .Lfinish
    .Loverrun:
        sbi  %[flags], %[overrun]
        rjmp .Lfinish
    )"
        :
        : [banked] "n"(gpio::input_address(pins::banked_inputs[0])),
          [segments] "n"(gpio::input_address(pins::segment_inputs[0])),
          [bank_port] "n"(gpio::output_address(pins::bank_select)),
          [bank_bit] "n"(pins::bank_select.bit), [control] "n"(gpio::output_address(pins::data)),
          [strobe_bit] "n"(pins::strobe.bit), [flags] "n"(_SFR_IO_ADDR(GPIOR0)),
          [senses_aux] "n"(senses_aux_bit), [overrun] "n"(overrun_bit),
          [strobes] "n"(action_strobes_bit), [begins_play] "n"(action_begins_play_bit),
          [play_began] "n"(play_began_bit), [actions] "n"(actions_start),
          [records_start] "n"(records_start), [records_end] "n"(records_end));
}

void start(bool senses_aux) {
    memset(reinterpret_cast<void*>(actions_start), 0, records_start - actions_start);
    GPIOR0 = senses_aux ? _BV(senses_aux_bit) : 0;
    asm volatile(
        "clr r4\n clr r5\n clr r14\n clr r17\n"
        "movw r8, %0\n movw r10, %0"
        :
        : "r"(records_start)
        : "memory");
    TCCR0A = _BV(WGM01);
    TCNT0 = 0;
    TCCR0B = _BV(CS00);
    OCR0A = tick_cycles - 1;
    TCNT0 = 0;
    TIFR0 = _BV(OCF0A);
    TIMSK0 = _BV(OCIE0A);
    set_sleep_mode(SLEEP_MODE_IDLE);
    sleep_enable();
    sei();
}

void stop() {
    cli();
    TIMSK0 = 0;
    TCCR0B = 0;
}

bool schedule(uint16_t tick, uint8_t action) {
    actions()[static_cast<uint8_t>(tick)] = action;
    return static_cast<int16_t>(tick - next_tick()) >= 0;
}

uint16_t record_count() {
    int16_t bytes = next_record_address() - oldest_record_address();
    if (bytes < 0) {
        bytes += records_end - records_start;
    }
    return static_cast<uint16_t>(bytes) / sizeof(Record);
}

const Record* oldest_records(uint8_t& count) {
    const uint16_t address = oldest_record_address();
    const uint16_t before_end = (records_end - address) / sizeof(Record);
    if (count > before_end) {
        count = before_end;
    }
    return reinterpret_cast<const Record*>(address);
}

void release_records(uint8_t count) {
    uint16_t address = oldest_record_address() + count * sizeof(Record);
    if (address == records_end) {
        address = records_start;
    }
    asm volatile("movw r10, %0" : : "r"(address) : "memory");
}

bool has_overrun() {
    return bit_is_set(GPIOR0, overrun_bit);
}

void sleep_for(uint8_t ticks) {
    do {
        sleep_cpu();
    } while (--ticks != 0);
}

}  // namespace sampler
}  // namespace kitrig
