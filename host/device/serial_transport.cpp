#include "host/device/serial_transport.hpp"

#include <libserialport.h>
#include <poll.h>
#include <spdlog/spdlog.h>
#include <sys/ioctl.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <thread>

#include "host/base/errors.hpp"
#include "host/device/device_transport.hpp"

namespace kitrig::device {
namespace {

// The probe ignores the rate, except that 1200 asks an Arduino for its bootloader.
constexpr int baud_rate = 115200;
constexpr int stop_check_milliseconds = 50;
constexpr auto longest_drain = std::chrono::milliseconds(200);

std::string serial_cause(sp_return result) {
    return result == SP_ERR_FAIL ? std::strerror(sp_last_error_code())
                                 : "libserialport error " + std::to_string(result);
}

struct PortCloser {
    void operator()(sp_port* port) const {
        int file = -1;
        if (sp_get_port_handle(port, &file) == SP_OK && file >= 0) {
            ioctl(file, TIOCNXCL);
            sp_close(port);
        }
        sp_free_port(port);
    }
};

class SerialTransport final : public DeviceTransport {
public:
    explicit SerialTransport(const AttachedProbe& probe)
        : DeviceTransport(probe, "serial:" + probe.port) {
        if (probe.port.empty()) {
            throw RigError("probe " + probe.serial +
                           " has no serial port. Plug it in again, or use --probe usb.");
        }
        open_port(probe.port);
        configure();
        reader_ = std::jthread([this](const std::stop_token& stop) { receive(stop); });
        spdlog::debug("{}: opened probe {}", name(), probe.serial);
    }

    ~SerialTransport() override {
        drain_output();
        sp_set_dtr(port_.get(), SP_DTR_OFF);
        spdlog::debug("{}: closing", name());
    }

    std::size_t write(std::span<const std::uint8_t> bytes, Time timeout) override {
        if (bytes.empty()) {
            return 0;
        }
        const sp_return taken = sp_blocking_write(port_.get(), bytes.data(), bytes.size(),
                                                  bounded_milliseconds(timeout));
        if (taken < 0) {
            throw RigError(lost_message(serial_cause(taken)));
        }
        return static_cast<std::size_t>(taken);
    }

private:
    void check(sp_return result) const {
        if (result < 0) {
            const std::string cause = serial_cause(result);
            throw RigError("cannot open " + name() + ": " + cause +
                           ". Plug the probe in again, or try --probe usb.");
        }
    }

    void open_port(const std::string& path) {
        sp_port* port = nullptr;
        check(sp_get_port_by_name(path.c_str(), &port));
        port_.reset(port);
        const sp_return opened = sp_open(port, SP_MODE_READ_WRITE);
        const int cause = opened == SP_ERR_FAIL ? sp_last_error_code() : 0;
        if (cause == EACCES) {
            throw RigError(no_permission_message(path));
        }
        if (cause == EBUSY) {
            throw RigError(path +
                           " is in use by another program. Close any terminal program; "
                           "hw/probe/70-kitrig.rules keeps ModemManager away.");
        }
        check(opened);
        check(sp_get_port_handle(port, &file_));
        // Keeps out programs that know nothing of the probe's lock.
        ioctl(file_, TIOCEXCL);
    }

    void configure() {
        sp_port* port = port_.get();
        check(sp_set_baudrate(port, baud_rate));
        check(sp_set_bits(port, 8));
        check(sp_set_parity(port, SP_PARITY_NONE));
        check(sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE));
        check(sp_flush(port, SP_BUF_BOTH));
        check(sp_set_dtr(port, SP_DTR_ON));
    }

    // Waits in poll, because sp_blocking_read takes a hang-up for silence and spins.
    void receive(const std::stop_token& stop) {
        std::array<std::uint8_t, 4096> buffer{};
        while (!stop.stop_requested() && !inbox().is_closed()) {
            pollfd waiting{.fd = file_, .events = POLLIN};
            if (poll(&waiting, 1, stop_check_milliseconds) <= 0) {
                continue;
            }
            const sp_return count = sp_nonblocking_read(port_.get(), buffer.data(), buffer.size());
            if (count > 0) {
                inbox().put(std::span(buffer).first(static_cast<std::size_t>(count)));
            } else if ((waiting.revents & ~POLLIN) != 0) {
                inbox().close(lost_message("unplugged"));
            } else if (count < 0) {
                inbox().close(lost_message(serial_cause(count)));
            }
        }
    }

    // Closing a port waits 30 s for output that a dead probe never takes.
    void drain_output() {
        const Time deadline = now() + longest_drain;
        while (sp_output_waiting(port_.get()) > 0) {
            if (now() > deadline) {
                sp_flush(port_.get(), SP_BUF_OUTPUT);
                return;
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }

    std::unique_ptr<sp_port, PortCloser> port_;
    int file_ = -1;
    std::jthread reader_;
};

}  // namespace

std::unique_ptr<Transport> open_serial(const std::string& port) {
    return std::make_unique<SerialTransport>(port.empty() ? find_probe("")
                                                          : find_probe_at_port(port));
}

}  // namespace kitrig::device
