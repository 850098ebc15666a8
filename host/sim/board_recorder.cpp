#include "host/sim/board_recorder.hpp"

#include <utility>

#include "host/model/play_queue.hpp"

namespace kitrig::sim {

BoardRecorder::BoardRecorder(SimulatedBoard board, Dating dating, bool senses_aux)
    : board_(std::move(board)),
      wires_(board_.lines(), board_.roughness()),
      dating_(dating),
      sensed_(emu::port_lines | (senses_aux ? emu::aux_lines : 0)) {
    board_.run_until(board_.clock().first_cycle_from(Time{0}), wires_);
    latest_.lines = wires_.lines_at(Time{0}) & sensed_;
}

void BoardRecorder::schedule(Time at, emu::Contact contact, bool closed) {
    last_change_ = at;
    const emu::Contacts before = changes_.empty() ? latest_.contacts : changes_.back().contacts;
    const emu::Contacts bit = emu::contact_bit(contact);
    if (closed != ((before & bit) != 0)) {
        changes_.push_back({at, 0, before ^ bit});
        board_.drive_contacts(at, before ^ bit);
    }
}

void BoardRecorder::record_until(Time end, std::vector<Sample>& samples) {
    if (!std::exchange(has_begun_, true)) {
        samples.push_back(latest_);
    }
    board_.run_until(board_.clock().first_cycle_from(end), wires_);
    const bool is_exact = dating_ == Dating::exact;
    for (Time change = wires_.next_change(); change <= end; change = wires_.next_change()) {
        const Time seen =
            is_exact ? change : (change + probe_tick - Time(1)) / probe_tick * probe_tick;
        const emu::Lines lines = wires_.lines_at(seen) & sensed_;
        if (lines != latest_.lines) {
            const Time date = is_exact ? seen : seen - probe_tick / 2;
            record_contacts_before(date, samples);
            latest_.time = date;
            latest_.lines = lines;
            samples.emplace_back() = {date, lines, latest_.contacts};
        }
    }
    record_contacts_before(end + Time(1), samples);
    latest_.time = end;
    samples.push_back(latest_);
    board_.check_contention();
}

void BoardRecorder::record_contacts_before(Time end, std::vector<Sample>& samples) {
    for (; !changes_.empty() && changes_.front().time < end; changes_.pop_front()) {
        latest_.time = changes_.front().time;
        latest_.contacts = changes_.front().contacts;
        samples.push_back(latest_);
    }
}

}  // namespace kitrig::sim
