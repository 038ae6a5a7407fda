// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/packet/commands.h"
#include "io/text.h"

namespace gr::weaksignal::apps {

std::vector<std::string> packet_lines(const std::string& text)
{
    std::vector<std::string> lines;
    for (std::string line : io::split(text, '\n')) {
        line.erase(0, line.find_first_not_of(" \t"));
        if (io::starts_with(line, "[") && line.find("] ") < line.find('>'))
            line.erase(0, line.find("] ") + 2);
        if (!line.empty() && line[0] != '#')
            lines.push_back(std::move(line));
    }
    return lines;
}

family packet_family()
{
    return { "packet",
             { { "aprs", "APRS over AX.25, 1200 baud AFSK" } },
             { packet_encode(), packet_decode() } };
}

} // namespace gr::weaksignal::apps
