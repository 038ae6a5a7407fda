// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/family.h"

namespace gr::weaksignal::apps {

// Each is defined in the folder of its name.
family telemetry_family();
family slotted_family();
family keyboard_family();
family packet_family();

std::vector<family> all_families()
{
    std::vector<family> families;
    families.push_back(slotted_family());
    families.push_back(telemetry_family());
    families.push_back(keyboard_family());
    families.push_back(packet_family());
    return families;
}

} // namespace gr::weaksignal::apps
