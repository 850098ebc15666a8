#include "tests/tools/with-virtual-probe/testbed.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <stdexcept>
#include <system_error>

namespace kitrig {
namespace {

using SharedFile = std::shared_ptr<DeviceFile>;

void throw_if_set(GError* error) {
    if (error != nullptr) {
        const std::string message = error->message;
        g_error_free(error);
        throw std::runtime_error("umockdev: " + message);
    }
}

void on_client_connected(UMockdevIoctlBase*, UMockdevIoctlClient* client, SharedFile* file) {
    (*file)->opened(client);
}

gboolean on_ioctl(UMockdevIoctlBase*, UMockdevIoctlClient* client, SharedFile* file) {
    constexpr long run_in_client = -100;
    long result = 0;
    try {
        result = (*file)->handle_ioctl(client);
    } catch (const std::runtime_error&) {
        result = -EFAULT;
    }
    if (result == DeviceFile::pass_to_kernel) {
        umockdev_ioctl_client_complete(client, run_in_client, 0);
    } else if (result < 0) {
        umockdev_ioctl_client_complete(client, -1, static_cast<int>(-result));
    } else {
        umockdev_ioctl_client_complete(client, result, 0);
    }
    return TRUE;
}

// The signal owns a share of the file, because a client may outlive the testbed.
void connect_file(UMockdevIoctlBase* handler, const char* signal, GCallback callback,
                  SharedFile file) {
    g_signal_connect_data(
        handler, signal, callback, new SharedFile(std::move(file)),
        [](void* data, GClosure*) { delete static_cast<SharedFile*>(data); }, GConnectFlags{});
}

std::string environment_value(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

}  // namespace

ClientMemory resolve(UMockdevIoctlData* parent, std::size_t offset, std::size_t size) {
    GError* error = nullptr;
    ClientMemory memory(umockdev_ioctl_data_resolve(parent, offset, size, &error));
    throw_if_set(error);
    if (!memory) {
        throw std::runtime_error("null pointer in an ioctl");
    }
    return memory;
}

// umockdev lets go of a client that is killed during an ioctl, but still calls it connected.
bool has_closed(DeviceFile::Client* client) {
    return umockdev_ioctl_client_get_connected(client) == FALSE ||
           g_atomic_int_get(&G_OBJECT(client)->ref_count) == 1;
}

Testbed::Testbed() : testbed_(umockdev_testbed_new()) {
    if (umockdev_in_mock_environment() == FALSE) {
        throw std::runtime_error("umockdev's preload library is missing: install umockdev");
    }
}

void Testbed::ensure_preloaded(char** argv) {
    const std::string library = "libumockdev-preload.so.0";
    const std::string preloaded = environment_value("LD_PRELOAD");
    if (preloaded.find(library) != std::string::npos) {
        return;
    }
    setenv("LD_PRELOAD", (library + ":" + preloaded).c_str(), 1);
    // AddressSanitizer otherwise insists on being the first library.
    const std::string sanitizer = "verify_asan_link_order=0:" + environment_value("ASAN_OPTIONS");
    setenv("ASAN_OPTIONS", sanitizer.c_str(), 1);
    execv(std::filesystem::read_symlink("/proc/self/exe").c_str(), argv);
    throw std::system_error(errno, std::generic_category(), "cannot restart under umockdev");
}

std::filesystem::path Testbed::real_path(const std::string& path) const {
    const std::unique_ptr<char, decltype(&g_free)> root(
        umockdev_testbed_get_root_dir(testbed_.get()), g_free);
    return root.get() + path;
}

void Testbed::add(const std::string& description) {
    GError* error = nullptr;
    umockdev_testbed_add_from_string(testbed_.get(), description.c_str(), &error);
    throw_if_set(error);
}

void Testbed::remove(const std::string& sysfs_folder) {
    umockdev_testbed_uevent(testbed_.get(), sysfs_folder.c_str(), "remove");
    umockdev_testbed_remove_device(testbed_.get(), sysfs_folder.c_str());
}

void Testbed::attach(const std::string& path, SharedFile file) {
    const GRef<UMockdevIoctlBase> handler(umockdev_ioctl_base_new());
    connect_file(handler.get(), "client-connected", G_CALLBACK(on_client_connected), file);
    connect_file(handler.get(), "handle-ioctl", G_CALLBACK(on_ioctl), std::move(file));
    GError* error = nullptr;
    umockdev_testbed_attach_ioctl(testbed_.get(), path.c_str(), handler.get(), &error);
    throw_if_set(error);
}

int Testbed::pty_master(const std::string& path) const {
    return umockdev_testbed_get_dev_fd(testbed_.get(), path.c_str());
}

}  // namespace kitrig
