#include "host/lockstep/divergence.hpp"

#include "emu/assembler/disassembler.hpp"
#include "host/model/display_reader.hpp"

namespace kitrig::lockstep {
namespace {

std::vector<Sample> lines_between(std::span<const Sample> samples, Time from, Time until) {
    std::vector<Sample> kept;
    for (const Sample& sample : samples) {
        if (sample.time <= from) {
            kept = {{from, sample.lines, sample.contacts}};
        } else if (sample.time <= until) {
            kept.push_back(sample);
        }
    }
    return kept;
}

}  // namespace

void name_instruction(Divergence& divergence, const emu::Board& board, const emu::Labels& labels) {
    std::vector<std::uint8_t> bytes;
    while (bytes.size() < emu::longest_instruction_bytes) {
        bytes.push_back(board.peek(board.pc() + bytes.size()));
    }
    const std::string place = emu::place_name(labels, board.pc());
    divergence.reference_pc = board.pc();
    divergence.reference_code =
        (place.empty() ? "" : place + ": ") +
        emu::decode_instruction(board.spec().cpu, bytes, board.pc(), labels).text();
}

Divergence divergence_at(double time, const ReferenceRun& base, const RunInputs& inputs,
                         std::span<const Sample> earlier_lines, const emu::Labels& labels) {
    const emu::BoardSpec& profile = base.board().spec();
    const Time span = DisplayReader(profile).persistence();
    Divergence divergence;
    divergence.time = from_seconds(time);

    std::vector<Sample> predicted(earlier_lines.begin(), earlier_lines.end());
    const RunInputs onwards{inputs.observation, inputs.hypothesis, nullptr, &predicted, true};
    ReferenceRun run = base;
    run.follow_until(onwards, time);
    emu::Board board = run.board();
    std::vector<emu::Edge> unused;
    board.run_until(run.clock().cycle_at(time), unused);
    name_instruction(divergence, board, labels);
    run.follow_until(onwards, time + to_seconds(span));

    const Time from = divergence.time - span;
    const Time until = divergence.time + span;
    divergence.expected_lines = lines_between(predicted, from, until);
    divergence.observed_lines = lines_between(inputs.observation.samples(), from, until);
    divergence.expected = first_frame(profile, divergence.expected_lines, divergence.time);
    divergence.observed = first_frame(profile, divergence.observed_lines, divergence.time);
    return divergence;
}

}  // namespace kitrig::lockstep
