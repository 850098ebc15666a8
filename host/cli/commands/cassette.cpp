#include "host/io/tapes/cassette.hpp"

#include <fmt/core.h>

#include <cmath>

#include "host/base/errors.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/report_files.hpp"
#include "host/io/images/assembly_file.hpp"
#include "host/io/images/image_file.hpp"
#include "host/io/tapes/kansas_city.hpp"
#include "host/io/tapes/sound_file.hpp"

namespace kitrig::cli {
namespace {

constexpr const char* is_the_input = "that is the input; choose another name";

class CassetteEncodeCommand : public Command {
public:
    Usage usage() override {
        return {"cassette encode",
                "Write a program as a Kansas City WAV",
                "Each unbroken run of bytes becomes one record, which takes one load.\n\n"
                "Example:\n"
                "  kitrig cassette encode counter.s19 -o counter.wav",
                {{"Arguments",
                  {{"FILE", &file_, "", "S-records, Intel HEX, 6800 source or raw binary"},
                   {"-o,--output", &output_, "FILE", "The WAV"},
                   {"--address", {&address_, hex_address()}, "HEX", "Where a raw binary goes"},
                   {"--leader",
                    {&leader_, duration(std::chrono::milliseconds(300), std::chrono::seconds(60))},
                    "TIME",
                    "The leader of each record (default: 30.8s)"},
                   {"--rate",
                    {&rate_, whole_number(8000, 192000)},
                    "HZ",
                    "Samples a second (default: 44100)"},
                   {"--bits",
                    {&bits_, one_of<int>({{"8", 8}, {"16", 16}})},
                    "8|16",
                    "Bits a sample (default: 16)"}}}}};
    }

    ExitStatus run() override {
        const auto rate = static_cast<int>(rate_.value_or(44100));
        refuse_if_in_use(output_, {file_}, is_the_input);
        const emu::MemoryImage image =
            images::read_program(file_, emu::CpuType::m6800, address_).image;
        const std::vector<std::uint8_t> bytes = tapes::cassette_bytes(image, leader_bytes());
        const double seconds = static_cast<double>(bytes.size()) * byte_seconds;
        if (seconds > 3600) {
            throw InputError(file_, fmt::format("its {} records would take {:.0f} minutes, more "
                                                "than an hour; fill the gaps or shorten --leader",
                                                image.blocks().size(), seconds / 60));
        }
        OutputFile output(output_);
        output.write(
            tapes::encode_wav(tapes::kansas_city::modulate(bytes, rate), bits_.value_or(16)));
        output.commit();
        fmt::print(stderr, "{}: {} bytes in {} record(s), {:.0f} s\n", output_, image.bytes.size(),
                   image.blocks().size(), seconds);
        return ExitStatus::pass;
    }

private:
    static constexpr double byte_seconds =
        tapes::kansas_city::frame_bits / tapes::kansas_city::baud;

    int leader_bytes() const {
        return leader_ ? static_cast<int>(std::lround(to_seconds(*leader_) / byte_seconds))
                       : tapes::usual_leader_bytes;
    }

    std::string file_;
    std::string output_;
    std::optional<std::uint16_t> address_;
    std::optional<Time> leader_;
    std::optional<std::uint64_t> rate_;
    std::optional<int> bits_;
};

class CassetteDecodeCommand : public Command {
public:
    Usage usage() override {
        return {
            "cassette decode",
            "List the records of a Kansas City WAV, and save them as an image",
            "Example:\n"
            "  kitrig cassette decode side-a.wav --record 2 -o counter.s19",
            {{"Arguments",
              {{"FILE", &file_, "", "A recording of the tape"},
               {"-o,--output", &output_, "FILE", "Its ending names the format: .bin, .s19 or .hex"},
               {"--record",
                {&record_, whole_number(1, 9999)},
                "N",
                "Save only this record (default: all)"}}}}};
    }

    ExitStatus run() override {
        if (output_) {
            images::format_for_ending(*output_);
            refuse_if_in_use(*output_, {file_}, is_the_input);
        }
        const tapes::Tape tape = tapes::decode_cassette(tapes::read_tape_channels(file_), file_);
        list(tape);
        if (output_) {
            images::write_image(*output_, tapes::tape_image(tape, file_, record_));
        } else {
            // Records that are only listed may overlap, but damage is still an error.
            for (std::size_t number = 1; number <= tape.records.size(); ++number) {
                tapes::tape_image(tape, file_, record_.value_or(number));
            }
        }
        return ExitStatus::pass;
    }

private:
    static void list(const tapes::Tape& tape) {
        fmt::print("tape speed {:.1f} %\n", 100 * tape.speed);
        std::size_t number = 0;
        for (const tapes::TapeRecord& record : tape.records) {
            const emu::MemoryBlock& block = record.block;
            fmt::print("record {} at {:.1f} s: {}\n", ++number, record.seconds,
                       record.damage.empty()
                           ? fmt::format("{:04X}-{:04X}, {} bytes", block.address,
                                         block.address + block.bytes.size() - 1, block.bytes.size())
                           : "damaged: " + record.damage);
        }
    }

    std::string file_;
    std::optional<std::string> output_;
    std::optional<std::uint64_t> record_;
};

}  // namespace

const CommandMaker make_cassette_encode_command = make_command<CassetteEncodeCommand>;
const CommandMaker make_cassette_decode_command = make_command<CassetteDecodeCommand>;

}  // namespace kitrig::cli
