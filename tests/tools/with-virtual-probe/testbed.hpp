#pragma once

#include <umockdev.h>

#include <filesystem>
#include <memory>
#include <string>

namespace kitrig {

struct GObjectReleaser {
    void operator()(void* object) const { g_object_unref(object); }
};
template <typename Object>
using GRef = std::unique_ptr<Object, GObjectReleaser>;

template <typename Object>
GRef<Object> share(Object* object) {
    g_object_ref(object);
    return GRef<Object>(object);
}

// A copy of a block of the client's memory, written back when its ioctl completes.
using ClientMemory = GRef<UMockdevIoctlData>;

// Follows the pointer at `offset`. Throws std::runtime_error if it is null or the client is gone.
ClientMemory resolve(UMockdevIoctlData* parent, std::size_t offset, std::size_t size);

template <typename Value>
Value& view_as(const ClientMemory& memory) {
    return *reinterpret_cast<Value*>(memory->data);
}

// The kernel's side of a device file. umockdev calls it on a thread of its own.
class DeviceFile {
public:
    using Client = UMockdevIoctlClient;
    static constexpr long pass_to_kernel = -1000;

    virtual ~DeviceFile() = default;
    virtual void opened(Client* client) = 0;
    // Gives a result, a negated errno, or pass_to_kernel.
    virtual long handle_ioctl(Client* client) = 0;
};

// For a client to which the caller holds one reference.
bool has_closed(DeviceFile::Client* client);

// A private /sys and /dev for this process and its children.
class Testbed {
public:
    Testbed();

    // Starts this program again with umockdev's library preloaded, unless it already is.
    static void ensure_preloaded(char** argv);

    // Where a path such as /dev/ttyACM0 really is.
    std::filesystem::path real_path(const std::string& path) const;

    // Adds devices in umockdev's text format.
    void add(const std::string& description);
    void remove(const std::string& sysfs_folder);
    void attach(const std::string& path, std::shared_ptr<DeviceFile> file);
    int pty_master(const std::string& path) const;

private:
    GRef<UMockdevTestbed> testbed_;
};

}  // namespace kitrig
