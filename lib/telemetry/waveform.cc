// SPDX-License-Identifier: GPL-3.0-or-later

#include "telemetry/waveform.h"

#include "io/text.h"

#include <cmath>
#include <sstream>
#include <stdexcept>

namespace gr::weaksignal::telemetry {

waveform waveform_named(const std::string& name)
{
    const std::string wanted = io::lower(name);
    std::string known;
    for (const auto& row : waveforms) {
        if (row.name == wanted)
            return row.id;
        known += (known.empty() ? "" : ", ") + std::string(row.name);
    }
    throw std::invalid_argument("mode is '" + name + "'; use one of " + known);
}

double checked_samples_per_bit(double bit_rate, double sample_rate, double most)
{
    constexpr double least = 2;
    std::ostringstream problem;
    problem.precision(10);
    const double ratio = sample_rate / bit_rate;
    if (!std::isfinite(bit_rate) || bit_rate <= 0)
        problem << "bit rate is " << bit_rate << "; use a positive number";
    else if (!std::isfinite(sample_rate) || sample_rate <= 0)
        problem << "sample rate is " << sample_rate << "; use a positive number";
    else if (ratio < least)
        problem << ratio << " samples per bit is too few; the minimum is " << least
                << ", a sample rate of " << least * bit_rate << " Hz";
    else if (ratio > most)
        problem << ratio << " samples per bit is too many; the maximum is " << most
                << ", a sample rate of " << most * bit_rate << " Hz";
    else
        return ratio;
    throw std::invalid_argument(problem.str());
}

} // namespace gr::weaksignal::telemetry
