#include "host/drive/keylink/transfer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/drive/keylink/dry_run.hpp"

namespace kitrig::keylink {
namespace {

constexpr std::uint32_t bytes_between_reports = 256;

emu::MemoryBlock part_of(const emu::MemoryImage& image, emu::AddressRange range) {
    emu::MemoryBlock block{range.first, {}};
    for (std::uint32_t offset = 0; offset < range.size; ++offset) {
        block.bytes.push_back(image.bytes.at(range.first + offset));
    }
    return block;
}

// The addresses in RAM that `set` reaches, through mirrors too.
AddressSet ram_behind(const Profile& profile, const AddressSet& set) {
    std::vector<emu::AddressRange> cells;
    for (const emu::AddressRange range : set) {
        for (std::uint32_t offset = 0; offset < range.size; ++offset) {
            if (const auto cell = profile.ram_offset(range.first + offset)) {
                cells.push_back({profile.ram_address(*cell), 1});
            }
        }
    }
    return address_set(cells);
}

// What loading and dumping share: getting a link, progress, and telling what was done.
class Transfer {
public:
    Transfer(drive::Session& session, std::string name, const AddressSet& wanted,
             const TransferOptions& options)
        : session_(session), name_(std::move(name)), size_(size_of(wanted)) {
        const Profile& profile = session.profile();
        if (const auto home = with_link_placed(profile, wanted, options).scratch) {
            code_ = std::make_shared<const LinkCode>(profile, *home);
        }
    }

    AddressSet footprint() const { return code_ ? AddressSet{code_->footprint()} : AddressSet{}; }

    drive::MonitorDriver keys(int slowness = 1) {
        return drive::MonitorDriver(session_, slowness, [this](const Step&) { show_progress(0); });
    }

    // The board may hold another PROM than the reference, so every launch gets its turn.
    std::unique_ptr<FastLink> start_link() {
        if (!code_) {
            return nullptr;
        }
        std::vector<std::string> launches = drive::monitor_keys(session_.profile()).launches;
        if (const auto working = working_launch(session_.reference(), code_)) {
            launches.insert(launches.begin(), *working);
        }
        overwritten_ = footprint();
        int slowness = 1;
        for (const std::string& launch : launches) {
            if (auto link = FastLink::start(session_, code_, launch, keys(slowness))) {
                return link;
            }
            slowness = 2;
        }
        return nullptr;
    }

    // Calls `move` for each piece, and returns the pieces that are left when the link is lost.
    AddressSet in_pieces(const AddressSet& set,
                         const std::function<void(emu::AddressRange)>& move) {
        AddressSet rest = set;
        try {
            while (!rest.empty()) {
                const emu::AddressRange piece{rest.front().first,
                                              std::min(rest.front().size, bytes_between_reports)};
                move(piece);
                rest = without(rest, {piece});
                show_progress(piece.size);
            }
        } catch (const LinkLost&) {
            was_link_lost_ = true;
        }
        return rest;
    }

    AddressSet read_by_link(FastLink& link, const AddressSet& set, emu::MemoryImage& image) {
        return in_pieces(set, [&](auto piece) { image.add({piece.first, link.read(piece)}); });
    }

    // The link may have failed for a slow clock, and such a board misses keys at the usual rate.
    int slowness_that_reads(emu::AddressRange range) {
        const emu::AddressRange trial{range.first, std::min(range.size, 2U)};
        for (const int slowness : {1, slow_keys}) {
            drive::press_reset(session_);
            if (keys(slowness).read(trial).bytes.size() == trial.size) {
                return slowness;
            }
        }
        return 1;
    }

    void read_by_keys(const AddressSet& set, emu::MemoryImage& image, int slowness = 1) {
        typed_ += size_of(set);
        in_pieces(set, [&](emu::AddressRange piece) {
            const emu::MemoryBlock block = keys(slowness).read(piece);
            image.add(block);
            if (block.bytes.size() < piece.size) {
                throw RigError(fmt::format(
                    "the board did not show the byte at {:04X}; check that it runs a monitor with "
                    "the keys of {}, and try kitrig doctor",
                    piece.first + block.bytes.size(), session_.profile().name));
            }
        });
    }

    void save_from_link(emu::AddressRange range, emu::MemoryImage& image) {
        std::vector<emu::AddressRange> in_the_way;
        for (std::uint32_t offset = 0; offset < range.size; ++offset) {
            const emu::AddressRange cell{static_cast<std::uint16_t>(range.first + offset), 1};
            if (!common(ram_behind(session_.profile(), {cell}), footprint()).empty()) {
                in_the_way.push_back(cell);
            }
        }
        const AddressSet unsaved = without(address_set(in_the_way), addresses_of(image));
        if (!unsaved.empty()) {
            drive::press_reset(session_);
            read_by_keys(unsaved, image);
        }
    }

    Check result(const char* verb, bool had_link, const AddressSet& kept) const {
        std::string detail = fmt::format("{} bytes {}", size_, verb);
        if (!had_link || was_link_lost_) {
            detail += fmt::format("; the fast link {}, so {} were typed",
                                  had_link ? "was lost" : "did not start", typed_);
        } else if (typed_ > 0) {
            detail +=
                fmt::format("; {} of them were typed, being out of the fast link's reach", typed_);
        }
        if (const AddressSet lost = without(overwritten_, kept); !lost.empty()) {
            detail += "; the link overwrote " + ranges_text(lost);
        }
        return {name_, Verdict::pass, detail};
    }

private:
    void show_progress(std::uint32_t more) {
        done_ += more;
        session_.show_progress(name_, std::min(1.0, static_cast<double>(done_) / size_));
    }

    drive::Session& session_;
    std::string name_;
    std::uint32_t size_;
    std::shared_ptr<const LinkCode> code_;
    AddressSet overwritten_;
    std::uint32_t done_ = 0;
    std::uint32_t typed_ = 0;
    bool was_link_lost_ = false;
};

}  // namespace

void check_loadable(const Profile& profile, const emu::MemoryImage& image,
                    const std::string& file) {
    drive::monitor_keys(profile);
    const AddressSet outside = without(addresses_of(image), all_ram(profile));
    if (!outside.empty()) {
        throw InputError(file, fmt::format("{} lies outside the RAM of {}, which is {}",
                                           ranges_text({outside.front()}), profile.name,
                                           ranges_text(all_ram(profile))));
    }
}

void check_scratch(const Profile& profile, const TransferOptions& options) {
    drive::monitor_keys(profile);
    const std::uint32_t size = LinkCode::size_on(profile);
    if (options.scratch && !without({{*options.scratch, size}}, user_ram(profile)).empty()) {
        throw InputError("--scratch", fmt::format("the link needs {} bytes within {}", size,
                                                  ranges_text(user_ram(profile))));
    }
}

TransferOptions with_link_placed(const Profile& profile, const AddressSet& wanted,
                                 TransferOptions options) {
    if (!options.scratch) {
        options.scratch =
            best_fit(user_ram(profile), LinkCode::size_on(profile), ram_behind(profile, wanted));
    }
    return options;
}

Check load_memory(drive::Session& session, const emu::MemoryImage& image,
                  const TransferOptions& options) {
    const Profile& profile = session.profile();
    const AddressSet wanted = addresses_of(image);
    Transfer transfer(session, "load", wanted, options);
    emu::MemoryImage on_board;
    const std::unique_ptr<FastLink> link = transfer.start_link();
    if (link) {
        // RESET would clear what lies in the monitor's RAM.
        const AddressSet sent = without(common(wanted, user_ram(profile)), transfer.footprint());
        const AddressSet unsent = transfer.in_pieces(
            sent, [&](emu::AddressRange piece) { link->write(part_of(image, piece)); });
        // Read only now, since a later byte may have landed on an earlier one.
        transfer.read_by_link(*link, without(sent, unsent), on_board);
    }
    drive::press_reset(session);
    const AddressSet typed = without(wanted, addresses_of(on_board));
    for (const emu::AddressRange range : typed) {
        transfer.keys().write(part_of(image, range));
    }
    transfer.read_by_keys(typed, on_board);

    Check check = transfer.result("loaded and read back", link != nullptr, wanted);
    std::vector<ByteDifference> wrong;
    for (const auto& [address, byte] : image.bytes) {
        if (on_board.bytes.at(address) != byte) {
            wrong.push_back({address, byte, on_board.bytes.at(address)});
        }
    }
    if (!wrong.empty()) {
        check.verdict = Verdict::fail;
        check.detail = differences_text(wrong);
        if (!contains(user_ram(profile), wrong.front().address)) {
            check.detail += "; the monitor keeps that address for itself";
        }
    } else {
        session.set_known_ram(image);
    }
    return check;
}

Check dump_memory(drive::Session& session, emu::AddressRange range, emu::MemoryImage& dumped,
                  const TransferOptions& options) {
    Transfer transfer(session, "dump", {range}, options);
    transfer.save_from_link(range, dumped);
    AddressSet rest = without({range}, addresses_of(dumped));
    const std::unique_ptr<FastLink> link = transfer.start_link();
    if (link) {
        rest = transfer.read_by_link(*link, rest, dumped);
    }
    const int slowness = link || rest.empty() ? 1 : transfer.slowness_that_reads(rest.front());
    drive::press_reset(session);
    transfer.read_by_keys(rest, dumped, slowness);
    return transfer.result("read", link != nullptr, {});
}

void save_from_link(drive::Session& session, emu::AddressRange range, emu::MemoryImage& dumped,
                    const TransferOptions& options) {
    Transfer(session, "dump", {range}, options).save_from_link(range, dumped);
}

void launch_program(drive::Session& session, std::uint16_t address) {
    const Profile& profile = session.profile();
    const std::vector<std::string>& launches = drive::monitor_keys(profile).launches;
    std::string launch = launches.front();
    if (const auto home = first_fit(user_ram(profile), LinkCode::size_on(profile));
        home && launches.size() > 1) {
        const auto code = std::make_shared<const LinkCode>(profile, *home);
        launch = working_launch(session.reference(), code).value_or(launch);
    }
    drive::MonitorDriver(session).launch(launch, address);
}

}  // namespace kitrig::keylink
