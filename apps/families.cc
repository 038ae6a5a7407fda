// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/family.h"

namespace gr::weaksignal::apps {

// Each is defined in the folder of its name.

std::vector<family> all_families()
{
    std::vector<family> families;
    return families;
}

} // namespace gr::weaksignal::apps
