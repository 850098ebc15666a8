#include "host/checks/scenario/memory_steps.hpp"

#include <fmt/format.h>

#include "host/base/units.hpp"
#include "host/base/words.hpp"

namespace kitrig::scenario {
namespace {

std::uint8_t read_step_byte(const YamlNode& node, const std::string& word) {
    const auto byte = parse_address(word);
    const std::size_t prefix = word.starts_with('$') ? 1 : to_upper(word).starts_with("0X") ? 2 : 0;
    if (!byte || word.size() - prefix > 2) {
        node.fail(in_quotes(word) + " is not a hex byte; write bytes apart, like 12 AB");
    }
    return *byte;
}

// ADDRESS: BYTES, where ?? leaves a byte out.
emu::MemoryImage read_byte_map(const StepNode& node, ScenarioBuilder& builder) {
    require_monitor(node, builder);
    emu::MemoryImage image;
    for (const YamlNode& field : node.value.fields()) {
        std::uint32_t address = read_step_address(field, field.key(), builder);
        for (const std::string& word : read_step_words(field)) {
            if (address > 0xFFFF) {
                field.fail("the bytes run past FFFF");
            }
            if (word != "??" && !image.bytes.emplace(address, read_step_byte(field, word)).second) {
                field.fail(fmt::format("{:04X} is given twice", address));
            }
            ++address;
        }
    }
    if (image.bytes.empty()) {
        node.value.fail(in_quotes(node.kind) + " holds no byte");
    }
    builder.used = keylink::joined_sets(builder.used, keylink::addresses_of(image));
    return image;
}

void expect_block(ScenarioContext& context, const emu::MemoryBlock& expected) {
    const emu::MemoryBlock found = context.monitor().read(expected.range());
    if (found.bytes.size() < expected.bytes.size()) {
        throw StepFailure(fmt::format("the monitor did not show the byte at {:04X}",
                                      expected.address + found.bytes.size()));
    }
    if (found == expected) {
        return;
    }
    constexpr std::size_t most_shown = 8;
    const std::size_t wrong =
        std::ranges::mismatch(found.bytes, expected.bytes).in1 - found.bytes.begin();
    const std::size_t first = wrong - wrong % most_shown;
    const std::size_t count = std::min(most_shown, found.bytes.size() - first);
    throw StepFailure(fmt::format("expected {:02X} at {:04X}, but memory holds {:02X}",
                                  fmt::join(std::span(expected.bytes).subspan(first, count), " "),
                                  expected.address + first,
                                  fmt::join(std::span(found.bytes).subspan(first, count), " ")));
}

struct ExpectedRegister {
    std::string name;
    DisplayPattern shown_as;
    unsigned value = 0;
};

const RegisterKeys& require_registers(const StepNode& node, const ScenarioBuilder& builder) {
    const RegisterKeys& keys = require_monitor(node, builder).registers;
    if (keys.displays.empty()) {
        node.value.fail(drive::keys_file + " has no 'registers', which this step needs");
    }
    return keys;
}

ExpectedRegister read_one_register(const YamlNode& field, const RegisterKeys& keys,
                                   const ScenarioBuilder& builder) {
    const auto entry = keys.displays.find(to_upper(field.key()));
    if (entry == keys.displays.end()) {
        std::vector<std::string> names;
        for (const auto& each : keys.displays) {
            names.push_back(each.first);
        }
        field.fail(fmt::format("unknown register {}{}; the monitor shows {}",
                               in_quotes(field.key()), did_you_mean(field.key(), names),
                               fmt::join(names, " ")));
    }
    const DisplayPattern shown_as(entry->second, builder.profile.display.digit_lines.size());
    return {entry->first, shown_as,
            shown_as.number_width() > 2 ? read_step_address(field, field.text(), builder)
                                        : unsigned{read_step_byte(field, field.text())}};
}

// Waits for the display with which the monitor shows a program that has stopped.
void await_program_stop(ScenarioContext& context, Time within) {
    drive::Session& session = context.session;
    const MonitorKeys& monitor = drive::monitor_keys(session.profile());
    const DisplayPattern stopped(monitor.registers.displays.at("PC"), context.display().size());
    const bool has_stopped =
        session.wait_for([&] { return stopped.fits(context.display()); }, session.now() + within);
    context.note_display(stopped);
    if (has_stopped) {
        return;
    }
    const std::string shown = context.display_text(context.display());
    const auto address = stopped.number_in(context.monitor().display_after(monitor.leave));
    throw StepFailure(fmt::format("the program did not stop within {}; {}", duration_text(within),
                                  address ? fmt::format("it was still running at {:04X}", *address)
                                          : "the display showed " + shown));
}

}  // namespace

void go_to_prompt(ScenarioContext& context) {
    if (!context.monitor().go_to_prompt()) {
        const MonitorKeys& monitor = drive::monitor_keys(context.session.profile());
        context.note_display({monitor.prompt, context.display().size()});
        throw StepFailure(
            fmt::format("{} does not bring the monitor's prompt; the display shows {}",
                        monitor.leave, context.display_text(context.display())));
    }
}

std::uint16_t read_step_address(const YamlNode& node, const std::string& text,
                                const ScenarioBuilder& builder) {
    if (const auto symbol = builder.symbols.find(to_upper(text)); symbol != builder.symbols.end()) {
        return symbol->second;
    }
    if (const auto address = parse_address(text)) {
        return *address;
    }
    std::vector<std::string> labels;
    for (const auto& symbol : builder.symbols) {
        labels.push_back(symbol.first);
    }
    node.fail(in_quotes(text) + " is neither a hex address nor a label of a loaded program" +
              did_you_mean(text, labels));
}

const MonitorKeys& require_monitor(const StepNode& node, const ScenarioBuilder& builder) {
    const auto& monitor = builder.profile.monitor;
    if (!monitor || monitor->prompt.empty()) {
        node.value.fail(in_quotes(node.kind) + " needs 'monitor' and its 'prompt' in " +
                        drive::keys_file);
    }
    return *monitor;
}

void type_image(ScenarioContext& context, const emu::MemoryImage& image) {
    for (const emu::MemoryBlock& block : image.blocks()) {
        go_to_prompt(context);
        context.monitor().write(block);
    }
    context.filled = keylink::joined_sets(context.filled, keylink::addresses_of(image));
}

void read_write(const StepNode& node, ScenarioBuilder& builder) {
    const emu::MemoryImage image = read_byte_map(node, builder);
    builder.written = keylink::joined_sets(builder.written, keylink::addresses_of(image));
    builder.add(node, [image](ScenarioContext& context) {
        context.watch_from_now();
        type_image(context, image);
    });
}

void read_memory(const StepNode& node, ScenarioBuilder& builder) {
    builder.add(node, [image = read_byte_map(node, builder)](ScenarioContext& context) {
        for (const emu::MemoryBlock& block : image.blocks()) {
            go_to_prompt(context);
            expect_block(context, block);
        }
    });
}

void read_stop_within(const StepNode& node, ScenarioBuilder& builder) {
    require_registers(node, builder);
    builder.add(node, [within = read_step_time(node.value)](ScenarioContext& context) {
        await_program_stop(context, within);
    });
}

void read_registers(const StepNode& node, ScenarioBuilder& builder) {
    const RegisterKeys& keys = require_registers(node, builder);
    std::vector<ExpectedRegister> registers;
    for (const YamlNode& field : node.value.fields()) {
        registers.push_back(read_one_register(field, keys, builder));
    }
    if (registers.empty()) {
        node.value.fail("'registers' is empty");
    }
    builder.add(node, [registers, open = keys.open](ScenarioContext& context) {
        go_to_prompt(context);
        context.monitor().display_after(open);
        for (const ExpectedRegister& expected : registers) {
            const auto value = context.monitor().find_register(expected.shown_as);
            if (!value) {
                throw StepFailure("the monitor never shows the register as " +
                                  expected.shown_as.text());
            }
            if (*value != expected.value) {
                throw StepFailure(fmt::format("expected {0} = {1:0{3}X}, but it is {2:0{3}X}",
                                              expected.name, expected.value, *value,
                                              expected.shown_as.number_width()));
            }
        }
        go_to_prompt(context);
    });
}

}  // namespace kitrig::scenario
