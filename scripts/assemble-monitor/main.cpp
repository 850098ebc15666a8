// The build's own assembler. kitrig cannot do this job, since it has the result built in.

#include <cstdio>
#include <fstream>
#include <sstream>

#include "emu/assembler/assembler.hpp"

int main(int argc, char** argv) {
    using namespace kitrig::emu;
    if (argc != 4) {
        std::fputs("usage: assemble-monitor CPU SOURCE BINARY\n", stderr);
        return 2;
    }
    std::ostringstream source;
    source << std::ifstream(argv[2]).rdbuf();
    try {
        const CpuType cpu = std::string_view(argv[1]) == "6809" ? CpuType::m6809 : CpuType::m6800;
        std::string bytes;
        const MemoryImage image = assemble(source.str(), cpu).image;
        for (const auto& [address, byte] : image.bytes) {
            bytes.resize(address - image.bytes.begin()->first, '\xFF');
            bytes += static_cast<char>(byte);
        }
        return (std::ofstream(argv[3], std::ios::binary) << bytes).flush() ? 0 : 1;
    } catch (const AssemblyError& error) {
        std::fprintf(stderr, "%s\n", error.text_for(argv[2]).c_str());
        return 1;
    }
}
