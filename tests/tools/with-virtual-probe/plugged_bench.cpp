#include "tests/tools/with-virtual-probe/plugged_bench.hpp"

namespace kitrig {
namespace {

// Full-speed USB carries up to 19 bulk packets in a millisecond.
constexpr Time packet_interval = std::chrono::microseconds(100);
constexpr int packets_per_slice = 10;

// The serial port exists only while cdc_acm is attached.
std::function<void(bool)> port_switch(const Testbed& testbed, const DeviceEntries& entries) {
    const auto folder = testbed.real_path(entries.tty_parent_folder);
    const auto file = testbed.real_path(entries.tty_file);
    const auto hidden = testbed.real_path("/detached-" + file.filename().string());
    std::filesystem::create_directory(hidden);
    return [=](bool attached) {
        for (const auto& shown : {file, folder}) {
            const auto away = hidden / shown.filename();
            std::error_code gone;
            std::filesystem::rename(attached ? away : shown, attached ? shown : away, gone);
        }
    };
}

}  // namespace

PluggedBench::PluggedBench(Testbed& testbed, int number,
                           std::unique_ptr<bench::SimulatedChip> device, const Mishaps& mishaps,
                           Time patience)
    : testbed_(testbed),
      device_(std::move(device)),
      entries_(enumerate_device(*device_, number)),
      mishaps_(mishaps),
      pacer_(patience) {
    testbed.add(entries_.description);
    const auto link = testbed.real_path(entries_.tty_link);
    std::filesystem::create_directories(link.parent_path());
    std::filesystem::create_symlink("../../.." + entries_.tty_file, link);

    usbfs_ = std::make_shared<UsbfsFile>(testbed.real_path(entries_.usb_file),
                                         port_switch(testbed, entries_));
    tty_ = std::make_shared<TtyFile>(testbed.pty_master(entries_.tty_file));
    testbed.attach(entries_.usb_file, usbfs_);
    testbed.attach(entries_.tty_file, tty_);
}

bool PluggedBench::step() {
    if (is_unplugged_) {
        return false;
    }
    if (is_due(mishaps_.unplug_after)) {
        unplug();
        return false;
    }
    const Traffic traffic = poll_clients();
    if (traffic.is_open && !first_opened_) {
        first_opened_ = now_;
    }
    if (!pacer_.may_run(std::chrono::steady_clock::now().time_since_epoch(), now_, traffic)) {
        return false;
    }
    if (is_due(mishaps_.freeze_after) || (mishaps_.ready_after && !is_due(mishaps_.ready_after))) {
        now_ += packets_per_slice * packet_interval;
        return true;
    }
    const Time start = device_->now();
    for (int packet = 0; packet < packets_per_slice; ++packet) {
        usbfs_->exchange(*device_);
        tty_->exchange(*device_);
        device_->run_for(packet_interval);
    }
    now_ += device_->now() - start;
    return true;
}

Traffic PluggedBench::poll_clients() {
    const Traffic usb = usbfs_->poll_clients();
    const Traffic serial = tty_->poll_clients();
    return usb.is_open ? usb : serial;
}

bool PluggedBench::is_due(const std::optional<Time>& mishap) const {
    return mishap && first_opened_ && now_ >= *first_opened_ + *mishap;
}

// The entries go first, so that a client which sees the error no longer finds the probe.
void PluggedBench::unplug() {
    is_unplugged_ = true;
    for (const auto& file : {entries_.tty_link, entries_.tty_file}) {
        std::filesystem::remove(testbed_.real_path(file));
    }
    testbed_.remove(entries_.usb_folder);
    usbfs_->unplug();
    tty_->hang_up();
}

}  // namespace kitrig
