include(native-chip/native_firmware.cmake)
kitrig_tests(fuzz native_firmware kitrig_images kitrig_captures kitrig_tapes kitrig_device)
