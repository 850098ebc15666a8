#include "host/io/captures/vcd_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace kitrig::captures {
namespace {

// sigrok makes a sample of every tick, so a finer one would only make it slow.
using WrittenTick = std::chrono::microseconds;

// The identifier of the lowest of `wires`. They start after '#' and '$', which mislead readers.
char wire_id(vcd::Levels wires) {
    return static_cast<char>('%' + std::countr_zero(wires));
}

}  // namespace

VcdWriter::VcdWriter(OutputFile& file, const Profile& profile, const ProbeInfo& probe,
                     emu::Lines lines, std::optional<ValidateRun> validate,
                     const std::string& rom_sha256)
    : file_(file) {
    const Time rounding = Time(WrittenTick(1)) / 2;
    const std::string loopback =
        validate ? fmt::format(" loopback={}", validate->has_loopback ? "yes" : "no") : "";
    file_.write(fmt::format("$comment {} format={} virtual={} jitter={}ns rom={}{} $end\n",
                            vcd::capture_note, vcd::capture_format, probe.is_virtual ? "yes" : "no",
                            (probe.jitter + rounding).count(), rom_sha256, loopback));
    if (probe.is_virtual) {
        file_.write("$comment This board was virtual: no hardware was tested. $end\n");
    }
    file_.write("$timescale 1 us $end\n$scope module board $end\n");
    const auto declare = [this](vcd::Levels wire, std::string_view name) {
        wires_ |= wire;
        file_.write(fmt::format("$var wire 1 {} {} $end\n", wire_id(wire), name));
    };
    for (vcd::Levels left = lines; left != 0; left &= left - 1) {
        declare(left & -left, line_name(left, profile));
    }
    for (const emu::Key& key : profile.keys) {
        declare(vcd::contact_wire(key.contact),
                std::string(key_prefix) + (key.contact == emu::reset_contact ? "RESET" : key.name));
    }
    for (emu::Contacts left = profile.wired_spare_contacts(); left != 0; left &= left - 1) {
        declare(vcd::contact_wire(std::countr_zero(left)), spare_name(left));
    }
    declare(vcd::incomplete_wire, vcd::incomplete_name);
    if (probe.is_virtual) {
        declare(vcd::virtual_wire, vcd::virtual_name);
    }
    if (validate) {
        declare(vcd::validate_wire, vcd::validate_name);
    }
    file_.write("$upscope $end\n$enddefinitions $end\n");
}

void VcdWriter::write(const Sample& sample) {
    const std::int64_t tick = std::chrono::round<WrittenTick>(sample.time).count();
    if (tick > tick_) {
        write_pending();
        tick_ = tick;
    }
    pending_ = (vcd::to_levels(sample) | vcd::validate_wire | vcd::virtual_wire) & wires_;
}

void VcdWriter::finish(bool is_complete) {
    if (!is_complete && pending_) {
        *pending_ |= vcd::incomplete_wire;
    }
    write_pending();
    // sigrok drops a change at the last timestamp.
    file_.write(fmt::format("#{}\n", std::max(tick_, written_tick_ + 1)));
}

void VcdWriter::write_pending() {
    if (pending_ == written_) {
        return;
    }
    // Viewers want every wire to have a value at time 0.
    written_tick_ = written_ ? tick_ : 0;
    // GTKWave's converters read one value a line.
    std::string text = fmt::format("#{}", written_tick_);
    for (vcd::Levels left = written_ ? *written_ ^ *pending_ : wires_; left != 0;
         left &= left - 1) {
        text += (*pending_ & left & -left) != 0 ? "\n1" : "\n0";
        text += wire_id(left);
    }
    file_.write(text += '\n');
    written_ = pending_;
}

}  // namespace kitrig::captures
