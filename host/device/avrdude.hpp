#pragma once

#include <string>

namespace kitrig::device {

// The avrdude program, with the built-in firmware in a temporary file for it.
class Avrdude {
public:
    // Throws RigError if the program cannot be run, so that this is known before a device is
    // touched.
    explicit Avrdude(std::string program);
    ~Avrdude();
    Avrdude(const Avrdude&) = delete;
    Avrdude& operator=(const Avrdude&) = delete;

    // Writes and verifies through a Caterina bootloader. Throws RigError with avrdude's output.
    void write_firmware(const std::string& port) const;

private:
    std::string program_;
    std::string image_file_;
};

}  // namespace kitrig::device
