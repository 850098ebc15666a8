#include "host/base/zip_archive.hpp"

#include <zip.h>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"

namespace kitrig::inline base {

ZipArchive::ZipArchive(const std::string& path)
    : path_(path), archive_(nullptr, zip_discard), entry_(nullptr, zip_fclose) {
    int code = 0;
    archive_.reset(zip_open(path.c_str(), ZIP_RDONLY, &code));
    if (!archive_) {
        zip_error_t error;
        zip_error_init_with_code(&error, code);
        const std::string cause = zip_error_strerror(&error);
        zip_error_fini(&error);
        throw InputError(path, "is damaged or cut off: " + cause);
    }
}

std::vector<std::string> ZipArchive::names() const {
    std::vector<std::string> found;
    for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
        if (const char* name = zip_get_name(archive_.get(), index, 0)) {
            found.emplace_back(name);
        }
    }
    return found;
}

std::size_t ZipArchive::size_of(const std::string& name) const {
    zip_stat_t status{};
    if (zip_stat(archive_.get(), name.c_str(), 0, &status) != 0) {
        refuse_entry(name, zip_strerror(archive_.get()));
    }
    return status.size;
}

void ZipArchive::open(const std::string& name) {
    entry_name_ = name;
    entry_.reset(zip_fopen(archive_.get(), name.c_str(), 0));
    if (!entry_) {
        refuse_entry(name, zip_strerror(archive_.get()));
    }
}

std::size_t ZipArchive::append_to(std::string& bytes, std::size_t most) {
    if (!entry_) {
        return 0;
    }
    const std::size_t before = bytes.size();
    bytes.resize(before + most);
    const zip_int64_t count = zip_fread(entry_.get(), bytes.data() + before, most);
    if (count < 0) {
        refuse_entry(entry_name_, zip_file_strerror(entry_.get()));
    }
    bytes.resize(before + count);
    return count;
}

void ZipArchive::refuse_entry(const std::string& name, const char* cause) const {
    throw InputError(path_, "its entry " + in_quotes(name) + " cannot be read: " + cause);
}

}  // namespace kitrig::inline base
