#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "emu/base/memory_image.hpp"
#include "emu/cpu/cpu_type.hpp"

namespace kitrig::emu::inline assembler {

struct Assembly {
    MemoryImage image;
    std::map<std::string, int> symbols;  // by their names in upper case
    Labels labels;
    std::string listing;
};

class AssemblyError : public std::runtime_error {
public:
    struct Mistake {
        long line = 0;
        std::string cause;
    };

    explicit AssemblyError(std::vector<Mistake> mistakes);

    // One line of "file:line: cause" for each.
    std::string text_for(const std::string& file) const;
    const std::vector<Mistake>& mistakes() const { return mistakes_; }

private:
    std::vector<Mistake> mistakes_;
};

// docs/assembler.md gives the syntax. The names in `predefined` are in upper case.
Assembly assemble(std::string_view source, CpuType cpu,
                  const std::map<std::string, int>& predefined = {});

}  // namespace kitrig::emu::inline assembler
