#include "host/device/usb_transport.hpp"

#include <libusb.h>
#include <spdlog/spdlog.h>

#include <array>
#include <atomic>
#include <thread>

#include "host/base/errors.hpp"
#include "host/device/device_transport.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::device {
namespace {

constexpr std::array cdc_interfaces{protocol::usb_control_interface, protocol::usb_data_interface};
constexpr std::uint8_t set_control_line_state = 0x22;
constexpr std::uint16_t dtr_and_rts = 3;
constexpr auto longest_opening_request = std::chrono::seconds(3);
constexpr auto longest_closing_step = std::chrono::milliseconds(500);
constexpr std::size_t queued_transfers = 64;

template <typename Object>
using UsbOwner = std::unique_ptr<Object, void (*)(Object*)>;

// One packet a transfer: a longer transfer would hold back a reply that ends on a full packet.
// These transfers have no timeout, so no data can be lost to one.
struct InTransfer {
    UsbOwner<libusb_transfer> transfer{nullptr, libusb_free_transfer};
    std::array<std::uint8_t, protocol::usb_packet_size> packet{};
};

class UsbTransport final : public DeviceTransport {
public:
    explicit UsbTransport(const AttachedProbe& probe)
        : DeviceTransport(probe, "usb:" + probe.serial) {}

    // Apart from the constructor, so that the destructor undoes an opening that fails half-way.
    void open(const AttachedProbe& probe) {
        open_handle(probe);
        claim_interfaces();
        check(set_control_lines(dtr_and_rts, longest_opening_request), "raise DTR on");
        for (InTransfer& in : in_transfers_) {
            queue(in);
        }
        reader_ = std::jthread([this](const std::stop_token& stop) {
            while (!stop.stop_requested() && !inbox().is_closed()) {
                handle_events();
            }
        });
        spdlog::debug("{}: opened bus {} address {}", name(), probe.usb_bus, probe.usb_address);
    }

    ~UsbTransport() override {
        if (!handle_) {
            return;
        }
        stop_receiving();
        if (claimed_ == cdc_interfaces.size()) {
            set_control_lines(0, longest_closing_step);
        }
        while (claimed_ > 0) {
            libusb_release_interface(handle_.get(), cdc_interfaces[--claimed_]);
        }
        // Even if it was not attached before, which mends what a killed program left. The driver
        // binds to the control interface and takes the other from there, so both must be free.
        const int attached = libusb_attach_kernel_driver(handle_.get(), cdc_interfaces[0]);
        spdlog::debug("{}: closing; attaching cdc_acm: {}", name(), libusb_error_name(attached));
    }

    std::size_t write(std::span<const std::uint8_t> bytes, Time timeout) override {
        if (bytes.empty()) {
            return 0;
        }
        int taken = 0;
        const int result = libusb_bulk_transfer(
            handle_.get(), protocol::usb_out_endpoint, const_cast<std::uint8_t*>(bytes.data()),
            static_cast<int>(bytes.size()), &taken, bounded_milliseconds(timeout));
        if (result < 0 && result != LIBUSB_ERROR_TIMEOUT) {
            throw RigError(lost_message(libusb_strerror(result)));
        }
        return static_cast<std::size_t>(taken);
    }

private:
    void check(int result, std::string_view action) const {
        if (result == LIBUSB_ERROR_BUSY) {
            throw RigError("the probe at " + name() + " is in use by another program.");
        }
        if (result < 0) {
            throw RigError(
                fmt::format("cannot {} {}: {}. Plug the probe in again, or try --probe serial.",
                            action, name(), libusb_strerror(result)));
        }
    }

    void open_handle(const AttachedProbe& probe) {
        libusb_context* context = nullptr;
        check(libusb_init(&context), "start libusb for");
        context_.reset(context);
        libusb_device** devices = nullptr;
        const auto count = static_cast<int>(libusb_get_device_list(context, &devices));
        check(count, "find");
        libusb_device_handle* handle = nullptr;
        int result = LIBUSB_ERROR_NO_DEVICE;
        for (libusb_device* device : std::span(devices, static_cast<std::size_t>(count))) {
            if (libusb_get_bus_number(device) == probe.usb_bus &&
                libusb_get_device_address(device) == probe.usb_address) {
                result = libusb_open(device, &handle);
            }
        }
        libusb_free_device_list(devices, 1);
        if (result == LIBUSB_ERROR_ACCESS) {
            throw RigError(no_permission_message(
                fmt::format("/dev/bus/usb/{:03}/{:03}", probe.usb_bus, probe.usb_address)));
        }
        check(result, "open");
        handle_.reset(handle);
    }

    void claim_interfaces() {
        for (const int interface : cdc_interfaces) {
            if (libusb_kernel_driver_active(handle_.get(), interface) == 1) {
                spdlog::debug("{}: detaching cdc_acm from interface {}", name(), interface);
                check(libusb_detach_kernel_driver(handle_.get(), interface), "detach cdc_acm from");
            }
            check(libusb_claim_interface(handle_.get(), interface), "claim");
            ++claimed_;
        }
    }

    int set_control_lines(std::uint16_t lines, Time timeout) {
        constexpr auto request_type =
            std::uint8_t{LIBUSB_REQUEST_TYPE_CLASS} | std::uint8_t{LIBUSB_RECIPIENT_INTERFACE};
        return libusb_control_transfer(handle_.get(), request_type, set_control_line_state, lines,
                                       cdc_interfaces[0], nullptr, 0,
                                       bounded_milliseconds(timeout));
    }

    void queue(InTransfer& in) {
        in.transfer.reset(libusb_alloc_transfer(0));
        check(in.transfer ? LIBUSB_SUCCESS : LIBUSB_ERROR_NO_MEM, "read from");
        libusb_fill_bulk_transfer(
            in.transfer.get(), handle_.get(), protocol::usb_in_endpoint, in.packet.data(),
            static_cast<int>(in.packet.size()),
            [](libusb_transfer* done) { static_cast<UsbTransport*>(done->user_data)->reap(*done); },
            this, 0);
        check(libusb_submit_transfer(in.transfer.get()), "read from");
        ++in_flight_;
    }

    void reap(libusb_transfer& transfer) {
        inbox().put({transfer.buffer, static_cast<std::size_t>(transfer.actual_length)});
        if (transfer.status == LIBUSB_TRANSFER_NO_DEVICE) {
            inbox().close(lost_message("unplugged"));
        } else if (transfer.status != LIBUSB_TRANSFER_COMPLETED) {
            inbox().close(lost_message(libusb_error_name(transfer.status)));
        } else if (!inbox().is_closed()) {
            const int result = libusb_submit_transfer(&transfer);
            if (result == LIBUSB_SUCCESS) {
                return;
            }
            inbox().close(lost_message(libusb_strerror(result)));
        }
        --in_flight_;
    }

    void handle_events() {
        timeval longest_wait{.tv_sec = 0, .tv_usec = 50'000};
        const int result = libusb_handle_events_timeout(context_.get(), &longest_wait);
        if (result < 0 && result != LIBUSB_ERROR_INTERRUPTED) {
            inbox().close(lost_message(libusb_strerror(result)));
        }
    }

    void stop_receiving() {
        inbox().close("closed");
        if (reader_.joinable()) {
            libusb_interrupt_event_handler(context_.get());
            reader_.join();
        }
        for (const InTransfer& in : in_transfers_) {
            if (in.transfer) {
                libusb_cancel_transfer(in.transfer.get());
            }
        }
        const Time deadline = now() + longest_closing_step;
        while (in_flight_ > 0 && now() < deadline) {
            handle_events();
        }
    }

    // In this order, so that a transfer that never came back is freed after its handle is closed.
    UsbOwner<libusb_context> context_{nullptr, libusb_exit};
    std::array<InTransfer, queued_transfers> in_transfers_;
    UsbOwner<libusb_device_handle> handle_{nullptr, libusb_close};
    std::size_t claimed_ = 0;
    std::atomic<int> in_flight_ = 0;
    std::jthread reader_;
};

}  // namespace

std::unique_ptr<Transport> open_usb(const std::string& serial) {
    const AttachedProbe probe = find_probe(serial);
    auto transport = std::make_unique<UsbTransport>(probe);
    transport->open(probe);
    return transport;
}

}  // namespace kitrig::device
