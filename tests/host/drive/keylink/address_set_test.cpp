#include "host/drive/keylink/address_set.hpp"

#include <doctest/doctest.h>

using namespace kitrig;

TEST_CASE("address sets merge, subtract and intersect") {
    const keylink::AddressSet set =
        keylink::address_set({{0xFF00, 0x100}, {0x10, 0x10}, {0x20, 1}, {0x18, 2}});
    CHECK(keylink::ranges_text(set) == "0010-0020, FF00-FFFF");
    CHECK(keylink::ranges_text(keylink::without(set, {{0x11, 0x0F}, {0xFFFF, 1}})) ==
          "0010, 0020, FF00-FFFE");
    CHECK(keylink::ranges_text(keylink::common(set, {{0x20, 0xFEE2}})) == "0020, FF00-FF01");
    CHECK(keylink::size_of(set) == 0x111);
}

TEST_CASE("a place is as clear of the data as it can be, and then as high") {
    const keylink::AddressSet ram{{0x100, 0x100}};
    CHECK(keylink::best_fit(ram, 0x10, {}) == 0x1F0);
    CHECK(keylink::best_fit(ram, 0x10, {{0x180, 0x80}}) == 0x170);
    CHECK(keylink::best_fit(ram, 0x10, {{0x104, 0xFC}}) == 0x100);
    CHECK_FALSE(keylink::best_fit(ram, 0x101, {}));
    CHECK(keylink::first_fit({{0, 8}, {0x100, 0x100}}, 9) == 0x100);
}
