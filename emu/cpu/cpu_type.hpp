#pragma once

namespace kitrig::emu::inline cpu {

enum class CpuType { m6809, m6800 };  // a 6802 is a 6800 and a region of RAM

}  // namespace kitrig::emu::inline cpu
