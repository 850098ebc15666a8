#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

namespace kitrig::inline base {

// A file or pipe that is read from start to end. Every call throws InputError on failure.
class InputFile {
public:
    explicit InputFile(const std::string& path)
        : InputFile(path, std::fopen(path.c_str(), "rbe")) {}
    // Reads `bytes`, which must outlive it, as if they were that file.
    InputFile(const std::string& path, std::string& bytes)
        : InputFile(path, fmemopen(bytes.data(), bytes.size(), "rb")) {}

    // From 0 to 1, and 0 for a pipe.
    double fraction_read() const;

    // Appends up to `most` bytes, and fewer only at the end of the file.
    std::size_t append_to(std::string& bytes, std::size_t most);

private:
    InputFile(const std::string& path, std::FILE* file);

    std::string path_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

// Gives a text file piece by piece as UTF-8 with '\n', whether it was saved with a byte-order
// mark, as UTF-16, with CRLF or CR, or with a final Ctrl-Z.
class TextReader {
public:
    explicit TextReader(const std::string& path) : TextReader(InputFile(path)) {}
    explicit TextReader(InputFile file);

    // Appends the next piece, which may be empty. Returns false once there is no more.
    bool append_to(std::string& text);

    double fraction_read() const { return file_.fraction_read(); }

private:
    void decode_utf16(std::string& text);
    void unify_line_ends(std::string& text, std::size_t from);

    InputFile file_;
    std::shared_ptr<void> from_utf16_;  // an iconv_t, or null if the file is not UTF-16
    std::string undecoded_;
    bool follows_carriage_return_ = false;
};

// These hold a whole file, and so refuse one that is far too large to be a profile or an image.
std::string read_text_file(const std::string& path);
std::vector<std::uint8_t> read_binary_file(const std::string& path);

// What read_text_file() would give for a file that has been read already: a pipe is read only once.
std::string decode_text(const std::string& path, std::string bytes);

}  // namespace kitrig::inline base
