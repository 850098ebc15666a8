#include "host/base/text_file.hpp"

#include <iconv.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>
#include <string_view>

#include "host/base/errors.hpp"

namespace kitrig::inline base {
namespace {

constexpr std::size_t text_piece_size = std::size_t{1} << 16;
constexpr char control_z = 0x1A;

void refuse_if_huge(const std::string& path, const std::string& content) {
    if (content.size() > std::size_t{64} << 20) {
        throw InputError(path, "is larger than 64 MiB; is it the right file?");
    }
}

std::shared_ptr<void> open_utf16_decoder(bool is_little_endian) {
    iconv_t decoder = iconv_open("UTF-8", is_little_endian ? "UTF-16LE" : "UTF-16BE");
    if (reinterpret_cast<std::intptr_t>(decoder) == -1) {
        throw InputError("this system's iconv cannot read UTF-16; save the file as UTF-8");
    }
    return {decoder, iconv_close};
}

}  // namespace

InputFile::InputFile(const std::string& path, std::FILE* file)
    : path_(path), file_(file, std::fclose) {
    if (!file_) {
        throw InputError(path, std::string("cannot be read: ") + std::strerror(errno));
    }
}

double InputFile::fraction_read() const {
    struct stat status {};
    if (fstat(fileno(file_.get()), &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size == 0) {
        return 0;
    }
    return static_cast<double>(std::ftell(file_.get())) / static_cast<double>(status.st_size);
}

std::size_t InputFile::append_to(std::string& bytes, std::size_t most) {
    const std::size_t before = bytes.size();
    bytes.resize(before + most);
    const std::size_t count = std::fread(bytes.data() + before, 1, most, file_.get());
    if (std::ferror(file_.get()) != 0) {
        throw InputError(path_, std::string("cannot be read: ") + std::strerror(errno));
    }
    bytes.resize(before + count);
    return count;
}

TextReader::TextReader(InputFile file) : file_(std::move(file)) {
    const std::size_t count = file_.append_to(undecoded_, 4);
    if (undecoded_.starts_with("\xEF\xBB\xBF")) {
        undecoded_.erase(0, 3);
    } else if (undecoded_.starts_with("\xFF\xFE") || undecoded_.starts_with("\xFE\xFF")) {
        from_utf16_ = open_utf16_decoder(undecoded_[0] == '\xFF');
        undecoded_.erase(0, 2);
    } else if (count == 4) {
        // With no mark, ASCII in UTF-16 still shows as a zero in every other byte.
        const auto is_zero = [&](std::size_t index) { return undecoded_[index] == 0; };
        if (is_zero(0) == is_zero(2) && is_zero(1) == is_zero(3) && is_zero(0) != is_zero(1)) {
            from_utf16_ = open_utf16_decoder(is_zero(1));
        }
    }
}

bool TextReader::append_to(std::string& text) {
    const std::size_t before = text.size();
    std::size_t count = 0;
    if (!from_utf16_) {
        text += undecoded_;
        undecoded_.clear();
        count = file_.append_to(text, text_piece_size);
    } else {
        count = file_.append_to(undecoded_, text_piece_size);
        decode_utf16(text);
    }
    const bool has_more = count > 0 || text.size() > before;
    while (text.size() > before && text.back() == control_z) {
        text.pop_back();
    }
    unify_line_ends(text, before);
    return has_more;
}

// A character that the piece cuts in two stays undecoded until the next piece.
void TextReader::decode_utf16(std::string& text) {
    constexpr std::size_t unit_size = 2;
    char* from = undecoded_.data();
    std::size_t left = undecoded_.size();
    std::string decoded(2 * left, '\0');  // a unit gives at most three bytes
    char* to = decoded.data();
    std::size_t room = decoded.size();
    while (iconv(from_utf16_.get(), &from, &left, &to, &room) != 0 && errno == EILSEQ) {
        // Half a surrogate pair. Whoever reads the text can say in which line it is wrong.
        constexpr std::string_view replacement = "\uFFFD";
        to += replacement.copy(to, room);
        room -= replacement.size();
        from += unit_size;
        left -= unit_size;
    }
    text.append(decoded.data(), to);
    undecoded_.erase(0, undecoded_.size() - left);
}

void TextReader::unify_line_ends(std::string& text, std::size_t from) {
    if (!follows_carriage_return_ && text.find('\r', from) == std::string::npos) {
        return;
    }
    std::size_t kept = from;
    for (const char character : std::string_view(text).substr(from)) {
        if (character != '\n' || !follows_carriage_return_) {
            text[kept++] = character == '\r' ? '\n' : character;
        }
        follows_carriage_return_ = character == '\r';
    }
    text.resize(kept);
}

std::string read_text_file(const std::string& path) {
    TextReader reader(path);
    std::string text;
    while (reader.append_to(text)) {
        refuse_if_huge(path, text);
    }
    return text;
}

std::string decode_text(const std::string& path, std::string bytes) {
    TextReader reader(InputFile(path, bytes));
    std::string text;
    while (reader.append_to(text)) {
    }
    return text;
}

std::vector<std::uint8_t> read_binary_file(const std::string& path) {
    InputFile file(path);
    std::string bytes;
    while (file.append_to(bytes, text_piece_size) > 0) {
        refuse_if_huge(path, bytes);
    }
    return {bytes.begin(), bytes.end()};
}

}  // namespace kitrig::inline base
