// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "apps/arguments.h"

#include <functional>

namespace gr::weaksignal::apps {

//! One subcommand, as one family of modes does it.
struct subcommand {
    std::string name;     //!< "decode"
    std::string synopsis; //!< what follows `--mode M`: "FILE... [options]"
    std::vector<option> options;
    //! Takes the mode's own name and returns the exit status.
    std::function<int(const std::string& mode, const arguments&)> run;
    bool needs_mode = true;
};

struct mode_entry {
    std::string name; //!< lower case
    std::string description;
    std::vector<std::string> aliases = {};
};

struct family {
    std::string name;
    std::vector<mode_entry> modes;
    std::vector<subcommand> subcommands;
};

std::vector<family> all_families();

} // namespace gr::weaksignal::apps
