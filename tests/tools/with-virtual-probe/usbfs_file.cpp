#include "tests/tools/with-virtual-probe/usbfs_file.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <bitset>
#include <cerrno>
#include <cstring>
#include <system_error>
#include <utility>

#include "probe-firmware/protocol.hpp"

namespace kitrig {
namespace {

template <typename Value>
Value& ioctl_argument(DeviceFile::Client* client) {
    // The client's own reference keeps the memory until the ioctl completes.
    return view_as<Value>(resolve(umockdev_ioctl_client_get_arg(client), 0, sizeof(Value)));
}

}  // namespace

UsbfsFile::UsbfsFile(const std::filesystem::path& real_path, std::function<void(bool)> on_driver)
    : on_driver_(std::move(on_driver)) {
    std::filesystem::remove(real_path);
    mkfifo(real_path.c_str(), 0666);
    fifo_ = open(real_path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (fifo_ < 0 || fcntl(fifo_, F_SETPIPE_SZ, getpagesize()) < 0) {
        throw std::system_error(errno, std::generic_category(), real_path);
    }
    show_readiness();
}

UsbfsFile::~UsbfsFile() {
    close(fifo_);
}

void UsbfsFile::opened(Client* client) {
    const std::lock_guard lock(mutex_);
    forget_closed_clients();
    clients_.push_back(share(client));
}

long UsbfsFile::handle_ioctl(Client* client) {
    const std::lock_guard lock(mutex_);
    const long result = dispatch(client);
    show_readiness();
    return result;
}

Traffic UsbfsFile::poll_clients() {
    const std::lock_guard lock(mutex_);
    forget_closed_clients();
    const bool can_read =
        std::any_of(pending_.begin(), pending_.end(), std::mem_fn(&Urb::is_bulk_in));
    return {.is_open = !claims_.empty(),
            .has_unread = !finished_.empty(),
            .is_full = !finished_.empty() && !can_read,
            .has_written = std::exchange(has_written_, false)};
}

void UsbfsFile::exchange(bench::SimulatedChip& device) {
    const std::lock_guard lock(mutex_);
    std::bitset<256> served_endpoints;
    for (auto next = pending_.begin(); next != pending_.end();) {
        const auto urb = next++;
        if (!served_endpoints[urb->endpoint()]) {
            served_endpoints.set(urb->endpoint());
            if (urb->advance(device)) {
                finished_.splice(finished_.end(), pending_, urb);
            }
        }
    }
    show_readiness();
}

void UsbfsFile::unplug() {
    const std::lock_guard lock(mutex_);
    is_unplugged_ = true;
    for (Urb& urb : pending_) {
        urb.fail(ESHUTDOWN);
    }
    finished_.splice(finished_.end(), pending_);
    show_readiness();
}

long UsbfsFile::dispatch(Client* client) {
    const auto request = umockdev_ioctl_client_get_request(client);
    if (request == USBDEVFS_REAPURBNDELAY) {
        return reap(client);
    }
    if (is_unplugged_) {
        return -ENODEV;
    }
    switch (request) {
        case USBDEVFS_GET_CAPABILITIES:
            ioctl_argument<std::uint32_t>(client) =
                USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_REAP_AFTER_DISCONNECT;
            return 0;
        case USBDEVFS_CLAIMINTERFACE: return claim(client, ioctl_argument<unsigned>(client));
        case USBDEVFS_RELEASEINTERFACE: return release(client, ioctl_argument<unsigned>(client));
        case USBDEVFS_GETDRIVER: return name_driver(ioctl_argument<usbdevfs_getdriver>(client));
        case USBDEVFS_IOCTL:
            return command_driver(ioctl_argument<usbdevfs_ioctl>(client).ioctl_code);
        case USBDEVFS_SUBMITURB: return submit(client);
        case USBDEVFS_DISCARDURB: return discard(client);
        default: return -ENOTTY;
    }
}

long UsbfsFile::claim(Client* client, unsigned interface) {
    if (has_driver_) {
        return -EBUSY;
    }
    return claims_.try_emplace(interface, client).first->second == client ? 0 : -EBUSY;
}

long UsbfsFile::release(Client* client, unsigned interface) {
    const auto held = claims_.find(interface);
    if (held == claims_.end() || held->second != client) {
        return -EINVAL;
    }
    claims_.erase(held);
    return 0;
}

long UsbfsFile::name_driver(usbdevfs_getdriver& query) const {
    if (!has_driver_ && !claims_.contains(query.interface)) {
        return -ENODATA;
    }
    g_strlcpy(query.driver, has_driver_ ? "cdc_acm" : "usbfs", sizeof query.driver);
    return 0;
}

long UsbfsFile::command_driver(int command) {
    if (command == USBDEVFS_DISCONNECT) {
        if (!has_driver_) {
            return -ENODATA;
        }
        set_driver(false);
        return 0;
    }
    if (command == USBDEVFS_CONNECT) {
        if (has_driver_ || !claims_.empty()) {
            return -EBUSY;
        }
        set_driver(true);
        return 1;
    }
    return -ENOTTY;
}

long UsbfsFile::submit(Client* client) {
    Urb urb(client);
    const bool is_data =
        urb.endpoint() == protocol::usb_in_endpoint || urb.endpoint() == protocol::usb_out_endpoint;
    if (!is_data && urb.endpoint() != 0) {
        return -ENOENT;
    }
    if (is_data && has_driver_) {
        return -EBUSY;
    }
    has_written_ = has_written_ || !urb.is_bulk_in();
    pending_.push_back(std::move(urb));
    return 0;
}

long UsbfsFile::discard(Client* client) {
    unsigned long address = 0;
    std::memcpy(&address, umockdev_ioctl_client_get_arg(client)->data, sizeof address);
    const auto urb = std::find_if(pending_.begin(), pending_.end(), [&](const Urb& candidate) {
        return candidate.client() == client && candidate.client_address() == address;
    });
    if (urb == pending_.end()) {
        return -EINVAL;
    }
    urb->fail(ENOENT);
    finished_.splice(finished_.end(), pending_, urb);
    return 0;
}

long UsbfsFile::reap(Client* client) {
    const auto urb = std::find_if(finished_.begin(), finished_.end(), [&](const Urb& candidate) {
        return candidate.client() == client;
    });
    if (urb == finished_.end()) {
        return is_unplugged_ ? -ENODEV : -EAGAIN;
    }
    urb->hand_back();
    finished_.erase(urb);
    return 0;
}

void UsbfsFile::set_driver(bool attached) {
    if (!is_unplugged_ && std::exchange(has_driver_, attached) != attached) {
        on_driver_(attached);
    }
}

void UsbfsFile::forget_closed_clients() {
    std::erase_if(clients_, [&](const GRef<Client>& client) {
        if (!has_closed(client.get())) {
            return false;
        }
        const auto is_its = [&](const Urb& urb) { return urb.client() == client.get(); };
        pending_.remove_if(is_its);
        finished_.remove_if(is_its);
        // Linux leaves the driver detached after a killed client. Here nobody could replug.
        if (std::erase_if(claims_, [&](auto held) { return held.second == client.get(); }) > 0) {
            set_driver(true);
        }
        return true;
    });
    show_readiness();
}

// libusb waits until the file is writable. A FIFO of one page is not while it holds a byte.
void UsbfsFile::show_readiness() {
    const bool is_ready = !finished_.empty();
    char byte = 0;
    if (is_ready != shows_ready_ &&
        (is_ready ? read(fifo_, &byte, 1) : write(fifo_, &byte, 1)) == 1) {
        shows_ready_ = is_ready;
    }
}

}  // namespace kitrig
