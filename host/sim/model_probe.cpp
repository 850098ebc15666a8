#include "host/sim/model_probe.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "host/model/probe_errors.hpp"
#include "probe-firmware/sampler.hpp"

namespace kitrig::sim {
namespace {

// The firmware's and the transport's. tests/host/bench holds the model to them.
constexpr Time flush_interval = 512 * probe_tick;
constexpr Time model_lead = std::chrono::milliseconds(8);
constexpr Tick late_margin = 16;
constexpr double fewest_addressing_ticks = 4;
constexpr double most_addressing_ticks = 24;

constexpr Time longest_stretch = 64 * flush_interval;

}  // namespace

ModelProbe::ModelProbe(const BoardSetup& setup, const ProbeOptions& options)
    : recorder_(SimulatedBoard::realistic(setup), BoardRecorder::Dating::on_ticks,
                options.senses_aux),
      options_(options),
      random_(setup.seed, Purpose::delays) {
    if (!recorder_.board().is_powered()) {
        throw fault_error(ModelProbe::info().description, protocol::Fault::no_board_power);
    }
}

const ProbeInfo& ModelProbe::info() const {
    static const ProbeInfo info{.description = "virtual-fast",
                                .serial = protocol::virtual_serial,
                                .is_virtual = true,
                                .jitter = Time(sampler::jitter_nanoseconds),
                                .shortest_symbol = shortest_probe_symbol,
                                .longest_read = std::chrono::milliseconds(500)};
    return info;
}

Time ModelProbe::earliest_start() const {
    throw_if_failed();
    return std::max(recorder_.now() + model_lead, queue_.end() + shortest_probe_symbol);
}

void ModelProbe::play(const ContactPattern& pattern) {
    queue_.add(pattern, has_queued_changes());
}

bool ModelProbe::has_queued_changes() const {
    throw_if_failed();
    return !queue_.empty() || recorder_.last_change() > recorder_.now();
}

// Samples arrive a whole flush at a time, and every call waits for at least one.
void ModelProbe::read_until(Time until, std::vector<Sample>& samples) {
    throw_if_failed();
    until = std::max(until, recorder_.now() + Time(1));
    const Time end = (until + flush_interval - Time(1)) / flush_interval * flush_interval;
    while (recorder_.now() < end) {
        send_plays();
        const std::size_t first = samples.size();
        recorder_.record_until(
            queue_.empty() ? end : std::min(end, recorder_.now() + longest_stretch), samples);
        check_closures(std::span(samples).subspan(first));
        throw_if_failed();
    }
}

void ModelProbe::send_plays() {
    if (queue_.empty()) {
        return;
    }
    const Time there = usb_delay(random_);
    const Time back = usb_delay(random_);
    const Time arrival =
        std::max(recorder_.now() + there + back, recorder_.board().soonest_change());
    while (const auto next = queue_.take(recorder_.now() / probe_tick)) {
        schedule(*next, arrival / probe_tick);
    }
}

void ModelProbe::schedule(const protocol::Play& play, Tick arrival) {
    Tick soonest = std::max(arrival + late_margin, last_symbol_ + 1);
    if (std::exchange(addressed_, play.contact) != play.contact) {
        // The firmware must wake up and shift in the address after the symbol before is made.
        const double addressing = random_.between(fewest_addressing_ticks, most_addressing_ticks);
        soonest = std::max(soonest, last_symbol_ + static_cast<Tick>(addressing) + late_margin);
    }
    const Tick due =
        arrival + static_cast<std::int32_t>(play.tick - static_cast<std::uint32_t>(arrival));
    lateness_ = std::max(play.keeps_spacing != 0 ? lateness_ : 0, soonest - due);
    for (int symbol = 0; symbol < play.count; ++symbol) {
        last_symbol_ = due + lateness_ + symbol_ticks(play, symbol);
        recorder_.schedule(switching_time(last_symbol_), play.contact, is_closed(play, symbol));
    }
}

void ModelProbe::check_closures(std::span<const Sample> samples) {
    for (const Sample& sample : samples) {
        was_closed_too_long_ = was_closed_too_long_ || sample.time > next_deadline_;
        if (sample.contacts == closed_) {
            continue;
        }
        next_deadline_ = Time::max();
        for (emu::Contacts rest = sample.contacts; rest != 0; rest &= rest - 1) {
            const emu::Contact contact = std::countr_zero(rest);
            if ((closed_ & emu::contact_bit(contact)) == 0) {
                open_by_[contact] = sample.time + (contact < emu::first_spare_contact
                                                       ? options_.longest_key_closure
                                                       : options_.longest_spare_closure);
            }
            next_deadline_ = std::min(next_deadline_, open_by_[contact]);
        }
        closed_ = sample.contacts;
    }
}

void ModelProbe::throw_if_failed() const {
    recorder_.board().check_contention();
    if (was_closed_too_long_) {
        throw fault_error(info().description, protocol::Fault::closed_too_long);
    }
}

std::unique_ptr<Probe> make_model_probe(const BoardSetup& setup, const ProbeOptions& options) {
    return std::make_unique<ModelProbe>(setup, options);
}

}  // namespace kitrig::sim
