#pragma once

#include <memory>
#include <string>
#include <vector>

struct zip;
struct zip_file;

namespace kitrig::inline base {

// Streams one entry at a time. Every call throws InputError on a damaged archive.
class ZipArchive {
public:
    explicit ZipArchive(const std::string& path);

    std::vector<std::string> names() const;
    std::size_t size_of(const std::string& name) const;

    void open(const std::string& name);
    // Appends up to `most` bytes of the open entry. Returns 0 at its end, or if none is open.
    std::size_t append_to(std::string& bytes, std::size_t most);

private:
    [[noreturn]] void refuse_entry(const std::string& name, const char* cause) const;

    std::string path_;
    std::string entry_name_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    std::unique_ptr<zip_file, int (*)(zip_file*)> entry_;
};

}  // namespace kitrig::inline base
