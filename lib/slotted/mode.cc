// SPDX-License-Identifier: GPL-3.0-or-later

#include "slotted/mode.h"

#include "io/text.h"
#include "slotted/ft8/codec.h"
#include "slotted/jt65/codec.h"

#include <algorithm>
#include <stdexcept>

namespace gr::weaksignal::slotted {
namespace {

mode jt65_row(const std::string& name, int spacing_in_baud)
{
    mode row;
    row.name = name;
    row.protocol = "JT65";
    row.mark = "#";
    row.coding = &jt65::the_codec();
    row.period_s = 60;
    row.start_s = 1;
    row.sample_rate = 11025;
    row.symbol_s = 4096 / row.sample_rate;
    row.spacing_hz = spacing_in_baud / row.symbol_s;
    row.tone_count = 66;
    row.symbol_count = 126;
    row.ramp_symbols = 0.017;
    row.listen_s = 54;
    row.early_s = { 30, 40, 49 };
    row.dt_s = { -3, 6 };
    row.blank_impulses = row.remove_carriers = true;
    return row;
}

mode ft8_row()
{
    mode row;
    row.name = "ft8";
    row.protocol = "FT8";
    row.mark = "~";
    row.coding = &ft8::the_codec();
    row.period_s = row.listen_s = 15;
    row.start_s = 0.5;
    row.symbol_s = 1920 / row.sample_rate;
    row.spacing_hz = 1 / row.symbol_s;
    row.tone_count = 8;
    row.symbol_count = 79;
    row.gaussian_bt = 2;
    row.ramp_symbols = 0.125;
    row.early_s = { 11.8, 13.2 };
    row.live_listen_s = 14.2;
    row.blank_impulses = row.remove_carriers = true;
    return row;
}

mode ft4_row()
{
    mode row = ft8_row();
    row.name = "ft4";
    row.protocol = "FT4";
    row.mark = "+";
    row.period_s = row.listen_s = 7.5;
    row.symbol_s = 576 / row.sample_rate;
    row.start_s = 0.5 - row.symbol_s; // DT counts from the symbol after the ramp
    row.spacing_hz = 1 / row.symbol_s;
    row.tone_count = 4;
    row.symbol_count = 105;
    row.gaussian_bt = 1;
    row.ramp_symbols = 1;
    row.early_s = { 5.6 };
    row.live_listen_s = 6.5;
    row.dt_s = { -1.2, 1.5 };
    return row;
}

std::vector<mode> make_table()
{
    std::vector<mode> table;
    table.push_back(jt65_row("jt65a", 1));
    table.push_back(jt65_row("jt65b", 2));
    table.push_back(jt65_row("jt65c", 4));
    table.push_back(ft8_row());
    table.push_back(ft4_row());
    return table;
}

} // namespace

const std::vector<mode>& all_modes()
{
    static const std::vector<mode> table = make_table();
    return table;
}

std::vector<std::string> aliases_of(const mode& row)
{
    const std::string protocol = io::lower(row.protocol);
    if (row.name == protocol + "a")
        return { protocol };
    return {};
}

const mode& find_mode(const std::string& name)
{
    const std::string wanted = io::lower(io::trim(name));
    std::vector<std::string> names;
    for (const mode& row : all_modes()) {
        const auto aliases = aliases_of(row);
        if (row.name == wanted || std::count(aliases.begin(), aliases.end(), wanted) > 0)
            return row;
        names.push_back(row.name);
    }
    throw std::invalid_argument("unknown slotted mode '" + io::printable(name) + "'" +
                                io::suggestion(wanted, names));
}

} // namespace gr::weaksignal::slotted
