

#include "host/base/builtin.hpp"
#include "host/checks/scenario/memory_steps.hpp"
#include "host/drive/keylink/transfer.hpp"
#include "host/io/images/assembly_file.hpp"

namespace kitrig::scenario {
namespace {

// RESET, which must follow the fast link, would clear what lies in the monitor's own RAM.
emu::MemoryImage part_in_user_ram(emu::MemoryImage image, const Profile& profile, bool is_inside) {
    const keylink::AddressSet ram = keylink::user_ram(profile);
    std::erase_if(image.bytes, [&](const auto& cell) {
        return keylink::contains(ram, cell.first) != is_inside;
    });
    return image;
}

void require_pass(const Check& transfer) {
    if (transfer.verdict == Verdict::error) {
        throw RigError(transfer.detail);
    }
    if (transfer.verdict == Verdict::fail) {
        throw StepFailure(transfer.detail);
    }
}

void send_image(ScenarioContext& context, const emu::MemoryImage& whole) try {
    drive::Session& session = context.session;
    emu::MemoryImage image = part_in_user_ram(whole, session.profile(), true);
    const keylink::TransferOptions options{context.scenario.link_address};
    // The next comparison knows only what is loaded now, so earlier bytes are fetched to join it.
    const keylink::AddressSet earlier =
        keylink::without(context.filled, keylink::addresses_of(image));
    for (const emu::AddressRange range :
         keylink::common(earlier, keylink::user_ram(session.profile()))) {
        require_pass(keylink::dump_memory(session, range, image, options));
    }
    if (!image.bytes.empty()) {
        require_pass(keylink::load_memory(session, image, options));
    }
    context.filled = keylink::addresses_of(image);
} catch (const RigError& error) {
    throw LoadTrouble(error.what());
}

void add_load(const StepNode& node, const emu::Assembly& program, ScenarioBuilder& builder) {
    for (const auto& symbol : program.symbols) {
        builder.symbols[symbol.first] = symbol.second;
    }
    builder.used = keylink::joined_sets(builder.used, keylink::addresses_of(program.image));
    builder.latest_program = program.image;
    if (builder.end_of_latest_load == 0 ||
        builder.end_of_latest_load != builder.scenario.sequence.size()) {
        const auto image = builder.latest_load = std::make_shared<emu::MemoryImage>();
        builder.add(
            node, [image](ScenarioContext& context) { send_image(context, *image); },
            ScenarioStep::Kind::outside_lockstep);
        builder.add(node, [image](ScenarioContext& context) {
            type_image(context, part_in_user_ram(*image, context.session.profile(), false));
        });
        builder.end_of_latest_load = builder.scenario.sequence.size();
    }
    for (const emu::MemoryBlock& block : program.image.blocks()) {
        builder.latest_load->add(block);
    }
}

std::optional<std::uint16_t> read_load_address(const YamlNode* node,
                                               const ScenarioBuilder& builder) {
    return node != nullptr ? std::optional(read_step_address(*node, node->text(), builder))
                           : std::nullopt;
}

emu::Assembly read_loadable(const std::string& path, bool is_builtin,
                            std::optional<std::uint16_t> address, ScenarioBuilder& builder) {
    emu::Assembly program;
    if (is_builtin) {
        const auto source = builtin_file(path).value();
        program = images::assemble_text(std::string(source.begin(), source.end()),
                                        builder.profile.cpu, path);
    } else {
        program = images::read_program(path, builder.profile.cpu, address);
        builder.scenario.input_files.push_back(path);
    }
    keylink::check_loadable(builder.profile, program.image, path);
    return program;
}

emu::Assembly read_named_program(const YamlNode& name, std::optional<std::uint16_t> address,
                                 ScenarioBuilder& builder) {
    return at_line_of(name, [&] {
        const std::string path = builder.file.path_of(name.text());
        return read_loadable(path, builder.file.is_builtin, address, builder);
    });
}

// Data that the scenario writes is no place to start.
std::uint16_t default_entry(const YamlNode& node, const ScenarioBuilder& builder) {
    const emu::MemoryImage& image = builder.latest_program;
    if (image.bytes.empty()) {
        node.fail("'run' needs an address, since nothing has been loaded");
    }
    const keylink::AddressSet code =
        keylink::without(keylink::addresses_of(image), builder.written);
    return image.start || code.empty() ? image.entry() : code.front().first;
}

}  // namespace

void read_load(const StepNode& node, ScenarioBuilder& builder) {
    require_monitor(node, builder);
    const auto address = read_load_address(node.option("address"), builder);
    add_load(node, read_named_program(node.value, address, builder), builder);
}

void read_main_program(const std::optional<std::string>& stand_in, ScenarioBuilder& builder) {
    const YamlNode& root = builder.file.root;
    const YamlNode* own = root.find("program");
    const auto address = read_load_address(root.find("address"), builder);
    if (own == nullptr) {
        if (stand_in || address) {
            root.fail("the scenario has no 'program' field, so it takes no program");
        }
        return;
    }
    const StepNode node{root, *own, "program"};
    require_monitor(node, builder);
    add_load(node,
             stand_in ? read_loadable(*stand_in, false, address, builder)
                      : read_named_program(*own, address, builder),
             builder);
}

void read_run(const StepNode& node, ScenarioBuilder& builder) {
    require_monitor(node, builder);
    const std::uint16_t address = node.value.is_empty() || node.whole.is_text()
                                      ? default_entry(node.value, builder)
                                      : read_step_address(node.value, node.value.text(), builder);
    builder.add(node, [address](ScenarioContext& context) {
        go_to_prompt(context);
        context.watch_from_now();
        keylink::launch_program(context.session, address);
    });
}

}  // namespace kitrig::scenario
