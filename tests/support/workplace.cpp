#include "tests/support/workplace.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

namespace kitrig::test {
namespace {

std::string scanning_rom() {
    using namespace std::string_literals;
    std::string rom =
        "\x86\x7F\xB7\xEF\xF0"              // PA0-PA6 are outputs
        "\x86\xFF\xB7\xEF\xF2"              // and so is port B
        "\x86\x04\xB7\xEF\xF1\xB7\xEF\xF3"  // select the data registers
        "\xC6\x20\x8E\xF9\x00"              // each frame: B is the digit's bit, X its segments
        "\x86\x3F\xB7\xEF\xF2"              // each digit: go dark
        "\xA6\x80\xB7\xEF\xF0"              // set the segments
        "\x1F\x98\x88\x3F\xB7\xEF\xF2"      // select the digit
        "\x10\x8E\x00\xF0\x31\x3F\x26\xFC"  // wait
        "\x54\x26\xE4\x20\xDD"s;            // next digit, or next frame
    rom.resize(0x100, '\xFF');
    rom += "\x3F\x06\x5B\x4F\x66\x6D";
    rom.resize(0x7FE, '\xFF');
    return rom + "\xF8\x00"s;
}

}  // namespace

Workplace::Workplace() {
    write("scan.bin", scanning_rom());
}

Outcome Workplace::run(const std::string& command) const {
    const std::string programs = std::filesystem::path(KITRIG_PROGRAM).parent_path();
    // A program that spins is ended, even if it ignores the signal that ends this test.
    const std::string line = fmt::format(
        "ulimit -t 300; cd '{}' && export XDG_CACHE_HOME=\"$PWD/.cache\" && PATH='{}':$PATH && "
        "({}\n) </dev/null >.out 2>.err",
        path(), programs, command);
    const int status = std::system(line.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
}

}  // namespace kitrig::test
