#include "host/diagnosis/candidate.hpp"

#include <algorithm>

namespace kitrig::diagnosis {
namespace {

// Among faults that fit equally well, the commonest and the easiest to measure should come first.
// So penalties below 1 only set an order. A bit of memory is one among thousands, of which some
// will fit by chance, so it must fit clearly better than a line or a key does.
struct PriorPenalty {
    double operator()(const emu::StuckNet& fault) const {
        return fault.net.group == emu::Net::Group::circuit ? 0 : 0.2;
    }
    double operator()(const emu::StuckContact& /*fault*/) const { return 0; }
    double operator()(const emu::WrongClock& /*fault*/) const { return 0; }
    double operator()(const emu::WrongTrace& /*fault*/) const { return 0.1; }
    double operator()(const emu::BrokenChip& /*fault*/) const { return 0.3; }
    double operator()(const emu::BridgedNets& /*fault*/) const { return 0.4; }
    double operator()(const emu::IntermittentContact& /*fault*/) const { return 1; }
    double operator()(const emu::StuckRamBit& /*fault*/) const { return 6; }
    double operator()(const emu::FlippedRomBit& /*fault*/) const { return 6.2; }
    double operator()(const emu::SlowRamBit& /*fault*/) const { return 6.4; }
    double operator()(const emu::AliasedRamBytes& /*fault*/) const { return 6.6; }
    double operator()(const emu::CoupledRamBits& /*fault*/) const { return 6.8; }
};

}  // namespace

double Candidate::rank() const {
    return misfit + std::visit(PriorPenalty{}, fault.kind);
}

void sort_candidates(std::vector<Candidate>& candidates) {
    std::ranges::stable_sort(candidates, {}, &Candidate::rank);
}

}  // namespace kitrig::diagnosis
