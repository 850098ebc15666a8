#pragma once

#include "emu/assembler/encoder.hpp"

namespace kitrig::emu::inline assembler {

// The operand of FCB or FDB, whose values have `size` bytes. Both throw SourceError.
Encoding encode_data(std::string_view tail, int size, const Scope& scope);
// The operand of FCC.
Encoding encode_text(std::string_view tail, const Scope& scope);

}  // namespace kitrig::emu::inline assembler
