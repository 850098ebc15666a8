// Only for the replay of old recordings. It misses pairs of cells that ram_test.cpp finds.

#include <fmt/core.h>

#include <map>

#include "host/checks/validation/part.hpp"

namespace kitrig::validation {
namespace {

constexpr int most_march_failures = 8;
constexpr std::size_t bytes_in_failure = 4;
constexpr emu::Cycle march_cycles_a_byte = 900;

// The march for one place of the link: the program right beside it, and all other RAM.
struct March {
    keylink::BoardProgram program;
    keylink::AddressSet tested;
};

March plan_march(const Profile& profile, const keylink::LinkCode& code, bool is_below_link) {
    const keylink::Symbols symbols{{"MOSTFAILURES", most_march_failures}};
    const std::string_view source = keylink::program_source("march-first-plan");
    const emu::AddressRange link = code.footprint();
    const auto size =
        static_cast<std::uint32_t>(code.assemble(source, 0x100, symbols).code.bytes.size());
    const emu::AddressRange beside{
        static_cast<std::uint16_t>(is_below_link ? link.first - size : link.first + link.size),
        size};
    keylink::AddressSet place = keylink::common({beside}, keylink::all_ram(profile));
    return {place_program(code, source, place, symbols),
            keylink::without(keylink::all_ram(profile), keylink::address_set({link, beside}))};
}

// A bad cell among the program's variables would make it blame sound ones.
void check_variables(const March& march, keylink::FastLink& link, Observations& observations) {
    const emu::MemoryBlock& code = march.program.code;
    const std::uint16_t first = march.program.symbols.at("LEFT");
    const std::size_t size = code.address + code.bytes.size() - first;
    for (const std::uint8_t value : {0x00, 0xFF}) {
        load_block(link, {first, std::vector<std::uint8_t>(size, value)}, observations);
    }
}

void run_march(const March& march, keylink::FastLink& link, Observations& observations) {
    load_block(link, march.program.code, observations);
    for (const emu::AddressRange range : march.tested) {
        const std::vector<std::uint8_t> bytes =
            link.call({march.program.code.address, range, march_cycles_a_byte * range.size,
                       most_march_failures * bytes_in_failure})
                .bytes;
        for (std::size_t at = 0; at + bytes_in_failure <= bytes.size(); at += bytes_in_failure) {
            observations.ram.push_back({static_cast<std::uint16_t>(bytes[at] << 8 | bytes[at + 1]),
                                        bytes[at + 2], bytes[at + 3]});
        }
    }
}

}  // namespace

LinkedTest prepare_first_plan_ram_test(
    const Reference& reference, const std::vector<std::shared_ptr<const keylink::LinkCode>>& places,
    const std::shared_ptr<const keylink::LinkCode>& last, std::vector<NotTested>& not_tested) {
    const Profile& profile = *reference.profile;
    const March second = plan_march(profile, *last, true);
    std::map<const keylink::LinkCode*, March> first;
    for (const auto& place : places) {
        first.emplace(place.get(), plan_march(profile, *place, false));
    }
    const keylink::AddressSet missed =
        keylink::without(keylink::without(keylink::all_ram(profile), second.tested),
                         first.at(places.front().get()).tested);
    if (!missed.empty()) {
        not_tested.push_back(
            {"RAM at " + keylink::ranges_text(missed), "the test has no other place to run"});
    }
    const std::uint32_t size =
        keylink::size_of(keylink::all_ram(profile)) - keylink::size_of(missed);
    return [=](drive::Session&, keylink::FastLink& link, Observations& observations) {
        check_variables(first.at(&link.code()), link, observations);
        run_march(first.at(&link.code()), link, observations);
        if (observations.ram.empty()) {
            observations.ram = link.move_to(last);
        }
        if (observations.ram.empty()) {
            run_march(second, link, observations);
        }
        if (!observations.ram.empty()) {
            return failed(ram_failure_text(observations.ram));
        }
        return passed(fmt::format("{} bytes pass March C- with four backgrounds", size));
    };
}

}  // namespace kitrig::validation
