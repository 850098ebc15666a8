#pragma once

#include <array>
#include <memory>

#include "host/model/play_queue.hpp"
#include "host/model/probe.hpp"
#include "host/model/probe_options.hpp"
#include "host/sim/board_recorder.hpp"
#include "host/sim/seeded_random.hpp"

namespace kitrig::sim {

// A model of the firmware and its transport, on the board that the virtual bench has for the same
// options. It is a value: a copy is a snapshot.
class ModelProbe final : public Probe {
public:
    explicit ModelProbe(const BoardSetup& setup, const ProbeOptions& options = {});

    const ProbeInfo& info() const override;
    Time earliest_start() const override;
    void play(const ContactPattern& pattern) override;
    bool has_queued_changes() const override;
    void read_until(Time until, std::vector<Sample>& samples) override;

    void inject(std::span<const emu::Fault> faults) { recorder_.inject(faults); }

private:
    void send_plays();
    void schedule(const protocol::Play& play, Tick arrival);
    void check_closures(std::span<const Sample> samples);
    void throw_if_failed() const;

    BoardRecorder recorder_;
    ProbeOptions options_;
    BoardRandom random_;
    PlayQueue queue_;
    Tick lateness_ = 0;
    Tick last_symbol_ = -1;
    emu::Contact addressed_ = -1;
    emu::Contacts closed_ = 0;
    std::array<Time, emu::contact_count> open_by_{};
    Time next_deadline_ = Time::max();
    bool was_closed_too_long_ = false;
};

std::unique_ptr<Probe> make_model_probe(const BoardSetup& setup, const ProbeOptions& options = {});

// A board with an exact clock and RAM at zero, seen without jitter. At an undefined opcode,
// read_until appends the samples up to it and throws RigError.
std::unique_ptr<Probe> make_ideal_probe(const BoardSetup& setup, const ProbeOptions& options = {});

}  // namespace kitrig::sim
