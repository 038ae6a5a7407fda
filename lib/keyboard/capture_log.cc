// SPDX-License-Identifier: GPL-3.0-or-later

#include "keyboard/capture_log.h"

#include "keyboard/outgoing_text.h"

#include <cerrno>
#include <cstring>
#include <stdexcept>

namespace gr::weaksignal::keyboard {

capture_log::capture_log(const std::string& path, const std::string& trigger) : d_path(path)
{
    const outgoing_text as_sent(scheme::jason, trigger);
    if (!as_sent.refused.empty() || !as_sent.beacon.empty())
        throw std::invalid_argument("the trigger could never be heard: it must be text that Jason "
                                    "can send, without braces");
    d_trigger = as_sent.once;
    d_file.open(path, std::ios::app);
    check();
}

void capture_log::add(const std::string& text)
{
    d_recent += text;
    const std::size_t start = d_recent.find(d_trigger);
    if (start == std::string::npos) {
        d_recent.erase(0, d_recent.size() - std::min(d_recent.size(), d_trigger.size()));
        return;
    }
    d_file << d_recent.substr(start) << std::flush;
    d_recent.clear();
    d_trigger.clear();
    check();
}

void capture_log::check() const
{
    if (!d_file)
        throw std::runtime_error(d_path + ": " + std::strerror(errno));
}

} // namespace gr::weaksignal::keyboard
