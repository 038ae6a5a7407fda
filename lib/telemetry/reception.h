// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
#include <optional>
#include <vector>

namespace gr::weaksignal::telemetry {

struct receiver_status {
    uint64_t bit = 0; //!< the number of the output bit from which this holds
    bool locked = false;
    // The rest is known only in lock.
    double ebn0_db = 0;
    double frequency_offset_hz = 0;
    double clock_offset_ppm = 0; //!< positive if the sender is fast
    //! What only some receivers know, under the names that messages and JSON use.
    std::vector<std::pair<const char*, double>> details = {};

    //! Everything that is known, under those names.
    std::vector<std::pair<const char*, double>> named_estimates() const
    {
        if (!locked)
            return {};
        auto all = details;
        all.insert(all.begin(), { { "ebn0", ebn0_db },
                                  { "frequency_offset", frequency_offset_hz },
                                  { "clock_offset", clock_offset_ppm } });
        return all;
    }
};

struct frame_result {
    uint64_t bit = 0; //!< the number of its first output bit
    bool good = false;
    int iterations = 0;
};

//! A receiver appends to these; the caller takes from them.
struct reception {
    std::vector<uint8_t> bits;
    std::vector<float> soft_bits; //!< ln P(1)/P(0), if asked for; 0 out of lock
    std::vector<receiver_status> reports;
    std::vector<frame_result> frames; //!< of a link with LDPC

    void clear()
    {
        bits.clear();
        soft_bits.clear();
        reports.clear();
        frames.clear();
    }
};

//! Turns samples into the user's bits, with or without a code.
class link_receiver
{
public:
    virtual ~link_receiver() = default;

    virtual void receive(const std::complex<float>* samples, size_t count, reception& out) = 0;
    //! Delivers what is held back. No samples may follow.
    virtual void finish(reception& out) = 0;
    virtual void set_soft_bits(bool soft_bits) = 0;
    //! Where the bits so far end, in input samples.
    virtual double samples_delivered() const = 0;
};

//! Reports go out when the lock changes, and otherwise ten times a second.
class report_schedule
{
public:
    explicit report_schedule(double bit_rate) : d_interval(std::max(bit_rate / 10, 16384.0)) {}

    //! Notes that the report is made, if it is due.
    bool is_due(uint64_t bit, bool locked)
    {
        if (d_locked == locked && static_cast<double>(bit - d_bit) < d_interval)
            return false;
        d_bit = bit;
        d_locked = locked;
        return true;
    }

private:
    double d_interval; // bits
    uint64_t d_bit = 0;
    std::optional<bool> d_locked;
};

} // namespace gr::weaksignal::telemetry
