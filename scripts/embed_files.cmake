# Writes OUTPUT, the C++ source of embedded_files(), which holds the files PATHS under NAMES.
cmake_minimum_required(VERSION 3.25)

set(entries "")
foreach(name path IN ZIP_LISTS NAMES PATHS)
  file(READ ${path} digits HEX)
  file(SIZE ${path} size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${digits}")
  string(APPEND entries "        {\"${name}\", {\"${escaped}\", ${size}}},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"host/base/builtin.hpp\"

std::span<const kitrig::EmbeddedFile> kitrig::embedded_files() {
    static constexpr EmbeddedFile files[] = {
${entries}    };
    return files;
}
")
