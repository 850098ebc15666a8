#pragma once

#include <string>

#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {

struct Outcome {
    int status = 0;
    std::string out;
    std::string err;
};

// A scratch folder in which to run the built program. It holds scan.bin, a PROM that shows 012345
// for ever and reads no key.
class Workplace : public ScratchFolder {
public:
    Workplace();

    // A shell command line, with kitrig on its path.
    Outcome run(const std::string& command) const;

    std::string read(const std::string& name) const { return file_content(path(name)); }
};

}  // namespace kitrig::test
