// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/keyboard/commands.h"

#include <fmt/core.h>

namespace gr::weaksignal::apps {
namespace {

std::string description(const keyboard::mode& mode)
{
    if (mode.kind == keyboard::scheme::jason)
        return fmt::format("Jason, {:.2g} characters a minute in {:.2g} Hz", 30 * mode.baud,
                           mode.bandwidth_hz());
    if (mode.kind == keyboard::scheme::mfsk)
        return fmt::format("{} tones at {} baud, with error correction{}", mode.tones, mode.baud,
                           mode.has_pictures() ? " and pictures" : "");
    return fmt::format("BPSK at {} baud{}", mode.baud, mode.coded ? ", with error correction" : "");
}

} // namespace

std::vector<option> with_link_options(std::vector<option> options)
{
    options.push_back({ "sideband", "usb|lsb", "the radio's; lsb reverses the tones (usb)" });
    options.push_back({ "mapping", "WORDS",
                        "Jason's unpublished details (offset,high-first,ascending); the rivals are "
                        "mask, low-first and descending" });
    return options;
}

keyboard::link_options link_of(const arguments& given)
{
    return as_usage([&] {
        return keyboard::link_options::parse(given.text("sideband", "usb"),
                                             given.text("mapping", ""));
    });
}

void refuse_unless(bool applies,
                   const keyboard::mode& mode,
                   const arguments& given,
                   const std::vector<std::string>& names)
{
    for (const std::string& name : names)
        if (!applies && given.has(name))
            throw usage_error(fmt::format("--{} does not apply to {}", name, mode.name));
}

family keyboard_family()
{
    family all{ "keyboard", {}, { keyboard_encode(), keyboard_simulate(), keyboard_decode() } };
    for (const keyboard::mode& mode : keyboard::modes()) {
        mode_entry& entry = all.modes.emplace_back(mode_entry{ mode.name, description(mode) });
        if (mode.kind == keyboard::scheme::psk)
            entry.aliases = { "b" + mode.name }; // fldigi's name
        if (mode.name == "jason-normal")
            entry.aliases = { "jason" };
    }
    return all;
}

} // namespace gr::weaksignal::apps
