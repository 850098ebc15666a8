#include "host/device/inbox.hpp"

#include <doctest/doctest.h>

#include <vector>

#include "host/base/errors.hpp"

namespace kitrig {
namespace {

using ByteList = std::vector<std::uint8_t>;

ByteList take_up_to(device::Inbox& inbox, std::size_t count) {
    ByteList bytes(count);
    bytes.resize(inbox.take(bytes, Time{0}));
    return bytes;
}

TEST_CASE("an inbox gives what came before it was closed, then the first reason") {
    device::Inbox inbox;
    CHECK(take_up_to(inbox, 2).empty());
    inbox.put(ByteList{1, 2, 3});
    inbox.close("unplugged");
    inbox.close("closed");
    CHECK(take_up_to(inbox, 2) == ByteList{1, 2});
    CHECK(take_up_to(inbox, 2) == ByteList{3});
    CHECK_THROWS_WITH_AS(take_up_to(inbox, 2), "unplugged", RigError);
}

TEST_CASE("a full inbox ends the stream rather than leave a gap") {
    device::Inbox inbox(4);
    inbox.put(ByteList{1, 2, 3});
    inbox.put(ByteList{4, 5});
    inbox.put(ByteList{6});
    CHECK(take_up_to(inbox, 9) == ByteList{1, 2, 3});
    CHECK_THROWS_WITH_AS(take_up_to(inbox, 9), doctest::Contains("samples were lost"), RigError);
}

}  // namespace
}  // namespace kitrig
