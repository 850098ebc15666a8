#include "tests/system/generated/key_session.hpp"

#include <fmt/core.h>

#include "emu/board/board.hpp"
#include "host/model/key_script.hpp"
#include "tests/support/trial_random.hpp"

namespace kitrig::test {
namespace {

// A board that notices when it executes what was never written.
class WatchedBoard final : public emu::UnknownOracle {
public:
    explicit WatchedBoard(const Reference& reference)
        : board_(reference.profile, reference.rom), timing_(reference.profile->key_timing) {
        board_.mark_all_ram_unknown();
        run_for(timing_.gap);
    }

    bool stays_in_known_code(const std::string& keys) {
        for (const KeyAction& action : parse_keys(keys, board_.spec())) {
            board_.set_contacts(board_.now(), emu::contact_bit(action.contact.value()));
            board_.set_contacts(board_.now() + timing_.hold, 0);
            run_for(timing_.hold + timing_.gap);
        }
        return !has_run_unknown_code_ && !board_.undefined_opcode_address();
    }

    std::uint8_t resolve(const emu::UnknownRead& read) override {
        has_run_unknown_code_ = has_run_unknown_code_ || read.is_opcode;
        return read.guess;
    }

private:
    void run_for(emu::Cycle cycles) {
        std::vector<emu::Edge> edges;
        board_.run_until(board_.now() + cycles, edges, this);
    }

    emu::Board board_;
    KeyTiming timing_;
    bool has_run_unknown_code_ = false;
};

std::string random_word(const Profile& profile, test::TrialRandom<>& random) {
    std::vector<std::string> commands;
    for (const emu::Key& key : profile.keys) {
        if (key.name.size() > 1 || std::isxdigit(key.name.front()) == 0) {
            commands.push_back(key.name);
        }
    }
    const int kind = random.below(20);
    if (kind < 12) {
        return random.one_of(commands);
    }
    if (kind < 16) {
        return fmt::format("0x{:X}", random.below(16));
    }
    return fmt::format("0x{:04X}", kind < 19 ? profile.ram_address(random.below(profile.ram_size()))
                                             : random.below(0x10000));
}

}  // namespace

std::string generate_key_session(const Reference& reference, std::uint64_t seed) {
    constexpr int words = 25;
    const bool may_run_away = seed % 4 == 0;
    test::TrialRandom<> random(seed);
    WatchedBoard board(reference);
    std::string keys;
    for (int count = 0; count < words;) {
        const std::string word = random_word(*reference.profile, random);
        WatchedBoard after = board;
        if (may_run_away || after.stays_in_known_code(word)) {
            board = after;
            keys += word + ' ';
            ++count;
        }
    }
    return keys;
}

}  // namespace kitrig::test
