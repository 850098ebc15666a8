#include "tests/tools/with-virtual-probe/tty_file.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "probe-firmware/protocol.hpp"

namespace kitrig {
namespace {

constexpr std::size_t most_outgoing_packets = 64;

bench::UsbSetup control_line_request(int modem_lines) {
    const int dtr = (modem_lines & TIOCM_DTR) != 0 ? 1 : 0;
    const int rts = (modem_lines & TIOCM_RTS) != 0 ? 2 : 0;
    return {.request_type = 0x21, .request = 0x22, .value = static_cast<std::uint16_t>(dtr | rts)};
}

}  // namespace

TtyFile::TtyFile(int pty_master)
    : master_(pty_master), slave_(ioctl(master_, TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC)) {
    if (slave_ < 0) {
        throw std::system_error(errno, std::generic_category(), "cannot open a pseudo-terminal");
    }
    fcntl(master_, F_SETFL, O_NONBLOCK);
    fcntl(master_, F_SETFD, FD_CLOEXEC);
}

TtyFile::~TtyFile() {
    close(slave_);
}

void TtyFile::opened(Client* client) {
    const std::lock_guard lock(mutex_);
    forget_closed_clients();
    if (clients_.empty()) {
        set_modem_lines(TIOCM_DTR | TIOCM_RTS);
    }
    clients_.push_back(share(client));
}

long TtyFile::handle_ioctl(Client* client) {
    const std::lock_guard lock(mutex_);
    if (is_hung_up_) {
        return -EIO;
    }
    const auto request = umockdev_ioctl_client_get_request(client);
    // This would outlast a killed client, since a pseudo-terminal is never quite closed.
    if (request == TIOCEXCL) {
        return 0;
    }
    if (request != TIOCMGET && request != TIOCMSET && request != TIOCMBIS && request != TIOCMBIC) {
        return pass_to_kernel;
    }
    const ClientMemory argument = resolve(umockdev_ioctl_client_get_arg(client), 0, sizeof(int));
    int& lines = view_as<int>(argument);
    if (request == TIOCMGET) {
        lines = modem_lines_;
    } else if (request == TIOCMSET) {
        set_modem_lines(lines);
    } else {
        set_modem_lines(request == TIOCMBIS ? modem_lines_ | lines : modem_lines_ & ~lines);
    }
    return 0;
}

Traffic TtyFile::poll_clients() {
    const std::lock_guard lock(mutex_);
    forget_closed_clients();
    if (clients_.empty()) {
        return {};
    }
    collect_output();
    int unread = 0;
    ioctl(slave_, FIONREAD, &unread);
    return {.is_open = true,
            .has_unread = unread > 0,
            .is_full = unread > 0 && !incoming_.empty(),
            .has_written = std::exchange(has_written_, false)};
}

void TtyFile::exchange(bench::SimulatedChip& device) {
    const std::lock_guard lock(mutex_);
    send_to(device);
    if (!clients_.empty()) {
        receive_from(device);
    }
}

void TtyFile::hang_up() {
    const std::lock_guard lock(mutex_);
    is_hung_up_ = true;
    // Closes the master but keeps its number taken, as umockdev will close that again.
    const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    dup3(nothing, master_, O_CLOEXEC);
    close(nothing);
}

void TtyFile::forget_closed_clients() {
    const auto closed = std::erase_if(
        clients_, [](const GRef<Client>& client) { return has_closed(client.get()); });
    if (closed > 0 && clients_.empty()) {
        set_modem_lines(0);
        incoming_.clear();
        tcflush(slave_, TCIFLUSH);
    }
}

void TtyFile::collect_output() {
    while (outgoing_.size() < most_outgoing_packets) {
        std::vector<std::uint8_t> packet(protocol::usb_packet_size);
        const ssize_t count = read(master_, packet.data(), packet.size());
        if (count <= 0) {
            return;
        }
        packet.resize(static_cast<std::size_t>(count));
        outgoing_.push_back({.packet = std::move(packet)});
        has_written_ = true;
    }
}

void TtyFile::set_modem_lines(int lines) {
    if (lines == modem_lines_) {
        return;
    }
    // What a newly opened port holds was written after the opening.
    if (modem_lines_ != 0) {
        collect_output();
    }
    modem_lines_ = lines;
    outgoing_.push_back({.modem_lines = lines});
}

void TtyFile::send_to(bench::SimulatedChip& device) {
    for (; !outgoing_.empty(); outgoing_.pop_front()) {
        const Outgoing& next = outgoing_.front();
        if (next.packet.empty()) {
            device.control(control_line_request(next.modem_lines), {});
        } else if (!device.write_packet(protocol::usb_out_endpoint, next.packet)) {
            return;
        }
    }
}

void TtyFile::receive_from(bench::SimulatedChip& device) {
    if (incoming_.empty()) {
        incoming_.resize(protocol::usb_packet_size);
        incoming_.resize(device.read_packet(protocol::usb_in_endpoint, incoming_));
    }
    if (!incoming_.empty()) {
        const ssize_t taken = write(master_, incoming_.data(), incoming_.size());
        incoming_.erase(incoming_.begin(), incoming_.begin() + std::max<ssize_t>(taken, 0));
    }
}

}  // namespace kitrig
