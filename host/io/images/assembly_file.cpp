#include "host/io/images/assembly_file.hpp"

#include <filesystem>

#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/words.hpp"
#include "host/io/images/image_file.hpp"

namespace kitrig::images {

bool is_assembly_path(const std::string& path) {
    const std::string ending = to_upper(std::filesystem::path(path).extension().string());
    return ending == ".ASM" || ending == ".S" || ending == ".SRC" || ending == ".A09" ||
           ending == ".A68";
}

emu::Assembly assemble_text(std::string_view source, emu::CpuType cpu, const std::string& file) {
    try {
        emu::Assembly assembly = emu::assemble(source, cpu);
        if (assembly.image.bytes.empty()) {
            throw InputError(file, "holds no instruction or data");
        }
        return assembly;
    } catch (const emu::AssemblyError& error) {
        throw InputError(error.text_for(file));
    }
}

emu::Assembly assemble_file(const std::string& path, emu::CpuType cpu) {
    return assemble_text(read_text_file(path), cpu, path);
}

emu::Assembly read_program(const std::string& path, emu::CpuType cpu,
                           std::optional<std::uint16_t> address) {
    return is_assembly_path(path) ? assemble_file(path, cpu)
                                  : emu::Assembly{read_image(path, address)};
}

}  // namespace kitrig::images
