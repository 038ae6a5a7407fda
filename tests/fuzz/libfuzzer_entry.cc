// SPDX-License-Identifier: GPL-3.0-or-later

#include "tests/fuzz/target.h"

// Each fuzzer is linked with one target. A broken rule ends it, as an exception that nobody
// catches.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t count)
{
    gr::weaksignal::fuzz::targets().begin()->second({ bytes, bytes + count });
    return 0;
}
