#include "host/checks/regress/mutator.hpp"

#include <algorithm>

namespace kitrig::regress {

Mutator::Mutator(const SearchState& state, const std::vector<Keys>& scenarios, std::uint64_t seed)
    : alphabet_(state.layout.alphabet), scenarios_(scenarios), random_(seed) {
    const Profile& profile = *state.layout.profile;
    auto ranges = profile.monitor.value_or(MonitorKeys{}).work_ram;
    for (const emu::Region& region : profile.regions) {
        if (region.device == emu::Device::ram || region.device == emu::Device::monitor) {
            ranges.push_back(region.range);
        }
    }
    addresses_ = {0, 0x7FFF, 0x8000};
    for (const emu::AddressRange& range : ranges) {
        addresses_.push_back(range.first);
        addresses_.push_back(range.first + range.size - 1);
    }
    for (const Keys& scenario : scenarios) {
        for (const Number& number : numbers_in(scenario)) {
            if (number.to - number.from >= 4) {
                addresses_.push_back(number.value);
            }
        }
    }
    collect_constants(state);
}

// A changed limit shows only for a number between its old and its new value.
void Mutator::collect_constants(const SearchState& state) {
    constexpr std::size_t reach = 4;
    for (const Hunk& hunk : find_hunks(state.proms[old_side], state.proms[new_side])) {
        for (const Prom& prom : state.proms) {
            const std::size_t end = std::min(prom.size() - 1, hunk.first + hunk.size + 1UL);
            for (std::size_t at = hunk.first - std::min<std::size_t>(hunk.first, reach); at < end;
                 ++at) {
                const auto word = emu::make_word(prom[at], prom[at + 1]);
                const Area area = state.layout.area(word);
                const bool is_in_ram = area == Area::user_ram || area == Area::work_ram;
                changed_constants_.insert(changed_constants_.end(), is_in_ram ? 4 : 1, word);
            }
        }
    }
}

std::vector<Mutator::Number> Mutator::numbers_in(const Keys& keys) const {
    std::vector<Number> numbers;
    for (std::size_t index = 0; index < keys.size(); ++index) {
        if (!alphabet_.is_digit(keys[index])) {
            continue;
        }
        if (numbers.empty() || numbers.back().to != index) {
            numbers.push_back({index});
        }
        numbers.back().to = index + 1;
        numbers.back().value = numbers.back().value << 4 | alphabet_.value(keys[index]);
    }
    return numbers;
}

std::uint16_t Mutator::number_after(const Keys& keys) {
    std::uint16_t earlier = random_.one_of(addresses_);
    const auto numbers = numbers_in(keys);
    for (auto number = numbers.rbegin(); number != numbers.rend(); ++number) {
        if (number->to - number->from > 2 && below(3) != 0) {
            earlier = number->value;
            break;
        }
    }
    const std::uint16_t constant =
        changed_constants_.empty() ? 0 : random_.one_of(changed_constants_);
    const int nudge = static_cast<int>(below(7)) - 3;
    const int sign = below(2) == 0 ? 1 : -1;
    switch (below(10)) {
        case 0: return random_.one_of(addresses_);
        case 1: return random_.one_of(addresses_) + nudge;
        case 2: return constant;
        case 3: return constant + nudge;
        case 4: return earlier + constant + nudge;
        case 5: return earlier + sign * (1 << below(16)) + nudge;
        case 6: return earlier + sign * (0x80 << below(2)) + nudge;
        case 7: return below(0x10000);
        default: return earlier + nudge;
    }
}

Keys Mutator::excerpt() {
    const Keys& scenario = scenarios_[below(scenarios_.size())];
    const auto bounds = alphabet_.phrase_bounds(scenario);
    const std::size_t first = below(bounds.size());
    const std::size_t last = std::min(first + 1 + below(6), bounds.size() - 1);
    return slice(scenario, bounds[first], bounds[last]);
}

Keys Mutator::phrase(const Keys& before) {
    const KeyIndex command =
        alphabet_.commands().empty() ? alphabet_.reset() : random_.one_of(alphabet_.commands());
    const std::size_t choice = below(32);
    Keys keys;
    if (choice < 8) {
        keys = {command};
    } else if (choice < 10) {
        keys.assign(2 + below(6), command);
    } else if (choice < 13) {
        const std::size_t count = 1 + below(2);
        keys = alphabet_.digits(below(0x100), count);
    } else if (choice < 20) {
        keys = alphabet_.digits(number_after(before), 4);
        keys.push_back(command);
    } else if (choice < 31) {
        keys = excerpt();
        if (below(3) == 0) {
            change_number(keys, before);
        }
    } else {
        keys = {alphabet_.reset()};
    }
    return keys;
}

void Mutator::change_number(Keys& keys, const Keys& before) {
    const auto numbers = numbers_in(keys);
    if (numbers.empty()) {
        return;
    }
    // The later numbers are the nearer to the code that made these keys worth keeping.
    const std::size_t reach = below(2) == 0 ? 3 : numbers.size();
    const Number number = numbers[numbers.size() - 1 - below(std::min(reach, numbers.size()))];
    Keys result = slice(keys, 0, number.from);
    const std::uint16_t value = below(4) == 0 ? number.value + below(5) - 2
                                              : number_after(result.empty() ? before : result);
    const bool is_byte = number.to - number.from <= 2 && below(4) != 0;
    append(result, alphabet_.digits(value, is_byte ? 2 : 4));
    append(result, slice(keys, number.to, keys.size()));
    keys = std::move(result);
}

Keys Mutator::sequel(const Keys& keys) {
    Keys all = keys;
    for (std::size_t count = 1 + below(4); count > 0; --count) {
        append(all, phrase(all));
    }
    return slice(all, keys.size(), all.size());
}

Keys Mutator::variant(Keys keys) {
    if (below(2) == 0) {
        change_number(keys, {});
    } else {
        const auto bounds = alphabet_.phrase_bounds(keys);
        const std::size_t first = below(bounds.size());
        const std::size_t last = std::min(first + below(3), bounds.size() - 1);
        Keys result = slice(keys, 0, bounds[first]);
        if (below(4) != 0) {
            append(result, phrase(result));
        }
        append(result, slice(keys, bounds[last], keys.size()));
        keys = std::move(result);
    }
    if (below(2) == 0) {
        append(keys, sequel(keys));
    }
    return keys;
}

}  // namespace kitrig::regress
