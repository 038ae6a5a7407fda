// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "slotted/jt65/demodulator.h"
#include "slotted/jt65/sync_search.h"

#include <list>

namespace gr::weaksignal::slotted::jt65 {

//! Keeps what stayed undecoded in earlier periods, and adds it to the present one.
class averager
{
public:
    explicit averager(interval band_hz) : d_band_hz(band_hz) {}

    //! Peaks of the sync summed over this period and the earlier ones of the same parity.
    std::vector<candidate> find_candidates(const slot_context& slot, size_t most);

    //! The reading by power of each earlier period in which the candidate shows, the newest first.
    std::vector<fec::soft_word> earlier_readings(const slot_context& slot,
                                                 const candidate& place) const;

    void remember(const slot_context& slot);
    void clear() { d_periods.clear(); }

private:
    struct period {
        double utc_s;
        slot_spectrum spectrum;
        sync_surface surface; //!< only while a slot of the same parity is in hand
    };

    static bool combines(const period& earlier, const slot_context& slot);

    interval d_band_hz;
    std::list<period> d_periods; //!< the newest first
};

} // namespace gr::weaksignal::slotted::jt65
