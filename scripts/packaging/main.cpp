// Writes kitrig's manual page and shell completion during the build.

#include "host/base/errors.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/commands/commands.hpp"
#include "scripts/packaging/completion.hpp"
#include "scripts/packaging/manual_page.hpp"

int main(int argc, char** argv) try {
    using namespace kitrig;
    if (argc != 3) {
        throw InputError("usage: describe-commands MANUAL COMPLETION");
    }
    const auto write = [](const char* path, const std::string& text) {
        OutputFile file(path);
        file.write(text);
        file.commit();
    };
    const cli::CommandLine program = cli::kitrig_program();
    write(argv[1], manual_page(program, KITRIG_VERSION));
    write(argv[2], bash_completion(program));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
