#include "host/device/firmware_probe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstring>
#include <exception>
#include <mutex>
#include <thread>

#include "host/device/handshake.hpp"
#include "host/device/record_decoder.hpp"
#include "host/model/probe_errors.hpp"

namespace kitrig::device {
namespace {

using protocol::FrameType;
using std::chrono::milliseconds;

constexpr Time exchange_wait = milliseconds(5);
constexpr Time keep_alive_interval = milliseconds(100);
constexpr Time answer_limit = milliseconds(2000);
// An exchange that takes longer shows a starved host, and says nothing about the probe.
constexpr Time longest_exchange = milliseconds(300);
constexpr Time stop_limit = milliseconds(200);
// The probe's clock is ahead of the last sample by a flush interval and the delay of the link.
constexpr Time simulated_lead = milliseconds(8);
constexpr Time real_time_lead = milliseconds(30);
constexpr std::size_t most_unread_samples = 4'000'000;

ProbeInfo describe_probe(const protocol::Welcome& welcome, const std::string& name) {
    ProbeInfo info;
    info.description = name;
    info.serial.assign(welcome.serial, strnlen(welcome.serial, sizeof welcome.serial));
    info.firmware_version = fmt::format("{}", fmt::join(welcome.firmware_version, "."));
    info.is_virtual = info.serial.starts_with(protocol::virtual_serial);
    info.jitter = Time(static_cast<Time::rep>(welcome.jitter_nanoseconds));
    info.shortest_symbol = shortest_probe_symbol;
    return info;
}

// In simulated time the caller's waits drive the link. In real time a thread does, so that the
// probe is fed and kept alive while the caller computes.
class FirmwareProbe final : public Probe {
public:
    FirmwareProbe(std::unique_ptr<Transport> transport, const ProbeOptions& options)
        : link_(std::move(transport)),
          is_real_time_(link_.transport().is_real_time()),
          welcome_(shake_hands(link_, options)),
          info_(describe_probe(welcome_, name())),
          last_sent_(link_.transport().now()) {
        if (is_real_time_) {
            thread_ = std::thread([this] {
                while (!is_closing_ && try_exchange()) {
                }
            });
        }
    }

    ~FirmwareProbe() override {
        is_closing_ = true;
        if (thread_.joinable()) {
            thread_.join();
        }
        try {
            stop();
        } catch (const std::exception&) {
            // A probe that cannot be reached opens its contacts when it hears nothing.
        }
    }

    const ProbeInfo& info() const override { return info_; }

    Time earliest_start() const override {
        const auto lock = lock_if_sound();
        const Time lead = is_real_time_ ? real_time_lead : simulated_lead;
        return std::max(latest_ + lead, queue_.end() + info_.shortest_symbol);
    }

    void play(const ContactPattern& pattern) override {
        const auto lock = lock_if_sound();
        queue_.add(pattern, has_outstanding_plays());
    }

    bool has_queued_changes() const override {
        const auto lock = lock_if_sound();
        return has_outstanding_plays();
    }

    void read_until(Time until, std::vector<Sample>& samples) override {
        const auto lock = await(until);
        samples.insert(samples.end(), unread_.begin(), unread_.end());
        unread_.clear();
        given_plays_ = decoder_.finished_plays();
        throw_if_failed();
    }

    void await_first_sample() {
        const auto lock = await(Time{0});
        throw_if_failed();
    }

private:
    using Lock = std::unique_lock<std::mutex>;

    std::string name() const { return link_.transport().name(); }

    void throw_if_failed() const {
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

    Lock lock_if_sound() const {
        Lock lock(mutex_);
        throw_if_failed();
        return lock;
    }

    bool has_outstanding_plays() const {
        return !queue_.empty() || decoder_.unfinished_plays() > 0 ||
               decoder_.finished_plays() != given_plays_;
    }

    // Bounded, because an exchange fails once the probe's clock has stood still for too long.
    Lock await(Time until) {
        Lock lock(mutex_);
        while (!failure_ && (unread_.empty() || latest_ < until)) {
            if (is_real_time_) {
                exchanged_.wait(lock);
            } else {
                lock.unlock();
                try_exchange();
                lock.lock();
            }
        }
        return lock;
    }

    bool try_exchange() {
        bool is_sound = true;
        try {
            const Time start = link_.transport().now();
            queue_commands();
            link_.exchange(exchange_wait, [this](const protocol::Frame& frame) { take(frame); });
            unanswered_ += std::min(link_.transport().now() - start, longest_exchange);
            if (unanswered_ > answer_limit) {
                throw probe_error(name(),
                                  "it stopped answering. Check the USB cable, then unplug the "
                                  "probe and plug it in again");
            }
        } catch (...) {
            const Lock lock(mutex_);
            failure_ = std::current_exception();
            is_sound = false;
        }
        exchanged_.notify_all();
        return is_sound;
    }

    void queue_commands() {
        const Lock lock(mutex_);
        const Time now = link_.transport().now();
        while (decoder_.unfinished_plays() < welcome_.play_slots) {
            const auto next = queue_.take(decoder_.tick());
            if (!next) {
                break;
            }
            decoder_.expect(*next);
            link_.queue(FrameType::play,
                        payload_bytes(*next).first(protocol::play_size(next->count)));
            last_sent_ = now;
        }
        if (now - last_sent_ >= keep_alive_interval) {
            link_.queue(FrameType::keep_alive);
            last_sent_ = now;
        }
    }

    void take(const protocol::Frame& frame) {
        if (frame.type == FrameType::records) {
            take_records(frame);
        } else if (frame.type == FrameType::fault && frame.size > 0) {
            has_stopped_ = true;
            throw fault_error(name(), static_cast<protocol::Fault>(frame.payload[0]));
        } else if (frame.type == FrameType::welcome && !answers_own_hello(frame)) {
            has_stopped_ = true;
            throw probe_error(name(),
                              "another program has connected to it. Close that one and run again");
        }
    }

    bool answers_own_hello(const protocol::Frame& frame) const {
        return frame.size == sizeof welcome_ &&
               std::memcmp(frame.payload, &welcome_, sizeof welcome_.nonce) == 0;
    }

    void take_records(const protocol::Frame& frame) {
        if (frame.sequence == static_cast<std::uint16_t>(next_sequence_ - 1)) {
            return;  // doubled
        }
        if (frame.sequence != next_sequence_++ || frame.size % sizeof(protocol::Record) != 0) {
            throw fault_error(name(), protocol::Fault::frame_lost);
        }
        const Lock lock(mutex_);
        if (unread_.size() > most_unread_samples) {
            throw fault_error(name(), protocol::Fault::overrun);
        }
        for (std::size_t offset = 0; offset < frame.size; offset += sizeof(protocol::Record)) {
            protocol::Record record{};
            std::memcpy(&record, frame.payload + offset, sizeof record);
            decoder_.decode(record, unread_);
        }
        if (!unread_.empty() && unread_.back().time > latest_) {
            latest_ = unread_.back().time;
            unanswered_ = Time{0};
        }
    }

    // The probe confirms with a fault frame.
    void stop() {
        link_.queue(FrameType::stop);
        const Time deadline = link_.transport().now() + stop_limit;
        while (!has_stopped_ && link_.transport().now() < deadline) {
            link_.exchange(exchange_wait, [this](const protocol::Frame& frame) {
                has_stopped_ = has_stopped_ || frame.type == FrameType::fault;
            });
        }
    }

    // Used by whichever thread drives the link.
    FrameLink link_;
    const bool is_real_time_;
    const protocol::Welcome welcome_;
    const ProbeInfo info_;
    Time last_sent_;
    Time unanswered_{0};
    std::uint16_t next_sequence_ = 0;
    bool has_stopped_ = false;

    // Guarded by mutex_.
    PlayQueue queue_;
    RecordDecoder decoder_;
    std::vector<Sample> unread_;
    Time latest_{0};
    std::size_t given_plays_ = 0;
    std::exception_ptr failure_;

    mutable std::mutex mutex_;
    std::condition_variable exchanged_;
    std::atomic<bool> is_closing_ = false;
    std::thread thread_;
};

}  // namespace

std::unique_ptr<Probe> connect_probe(std::unique_ptr<Transport> transport,
                                     const ProbeOptions& options) {
    auto probe = std::make_unique<FirmwareProbe>(std::move(transport), options);
    probe->await_first_sample();
    return probe;
}

}  // namespace kitrig::device
