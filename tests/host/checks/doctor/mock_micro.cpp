#include "tests/host/checks/doctor/mock_micro.hpp"

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include "probe-firmware/protocol.hpp"

namespace kitrig::test {
namespace {

std::string unlocked_port(int master) {
    if (master < 0 || grantpt(master) != 0 || unlockpt(master) != 0) {
        throw std::runtime_error("cannot make a pseudo-terminal");
    }
    return ptsname(master);
}

std::size_t big_endian(const std::string& bytes) {
    return std::size_t{256} * static_cast<std::uint8_t>(bytes[0]) +
           static_cast<std::uint8_t>(bytes[1]);
}

}  // namespace

MockMicro::MockMicro(State state)
    : master_(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)),
      port_(unlocked_port(master_)),
      slave_(open(port_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)),
      state_(state),
      thread_([this] { serve(); }) {}

MockMicro::~MockMicro() {
    is_unplugged_ = true;
    thread_.join();
    close(slave_);
    close(master_);
}

device::AttachedProbe MockMicro::device() const {
    const State state = state_;
    device::AttachedProbe device;
    device.port = port_;
    device.sysfs_folder = sysfs_folder_.path();
    device.product = state == State::probe ? protocol::usb_product : "Arduino Micro";
    device.usb_id = state == State::probe        ? "1209:0001"
                    : state == State::bootloader ? "2341:0037"
                                                 : "2341:8037";
    return device;
}

std::string MockMicro::flash() const {
    const std::lock_guard lock(mutex_);
    return flash_;
}

std::string MockMicro::take(std::size_t count) {
    std::string bytes(count, '\0');
    for (std::size_t got = 0; got < count && !is_unplugged_;) {
        pollfd waiting{.fd = master_, .events = POLLIN, .revents = 0};
        if (poll(&waiting, 1, 5) > 0) {
            got += std::max<ssize_t>(read(master_, bytes.data() + got, count - got), 0);
        }
    }
    return bytes;
}

std::string MockMicro::answer(char command) {
    using namespace std::string_literals;
    switch (command) {
        case '\x1B': return "";
        case 'S': return "CATERIN";
        case 'V': return "10";
        case 'p': return "S";
        case 'a': return "Y";
        case 'b': return "Y\x00\x80"s;
        case 't': return "\x44\x00"s;
        case 's': return "\x87\x95\x1E";
        case 'T': take(1); return "\r";
        case 'A': address_ = 2 * big_endian(take(2)); return "\r";
        case 'E': state_ = State::probe; return "\r";
        case 'P':
        case 'L': return "\r";
        case 'B':
        case 'g': break;
        default: return "?";
    }
    const std::size_t size = big_endian(take(3));
    const std::string page = command == 'B' ? take(size) : "";
    const std::lock_guard lock(mutex_);
    flash_.replace(address_, page.size(), page);
    address_ += size;
    return command == 'B' ? "\r" : flash_.substr(address_ - size, size);
}

void MockMicro::serve() {
    while (!is_unplugged_) {
        termios settings{};
        if (state_ == State::bootloader) {
            const std::string reply = answer(take(1)[0]);
            if (write(master_, reply.data(), reply.size()) < 0) {
                return;
            }
        } else if (state_ == State::sketch && tcgetattr(slave_, &settings) == 0 &&
                   cfgetospeed(&settings) == B1200) {
            state_ = State::bootloader;
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }
}

}  // namespace kitrig::test
