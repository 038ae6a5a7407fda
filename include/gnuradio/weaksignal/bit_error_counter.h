// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Finds a test pattern in received bits, at either polarity, and counts errors and slips.
class WEAKSIGNAL_API bit_error_counter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<bit_error_counter>;

    //! \param pattern "pn9", "pn11", "pn15", "pn20", "pn23", or four hexadecimal digits to repeat
    //! \param packed 8 bits to a byte, the first in the most significant place; otherwise each byte
    //! is 0 or 1
    //! \param report_bits in bits, 1000 or more
    static sptr
    make(const std::string& pattern = "pn15", bool packed = false, double report_bits = 1e6);

    //! Zeroes the counts and keeps synchronisation.
    virtual void reset() = 0;
    //! Compared while synchronised.
    virtual uint64_t bits() = 0;
    virtual uint64_t errors() = 0;
    virtual uint64_t slips() = 0;
    //! NaN until a bit has been compared.
    virtual double ber() = 0;
    virtual bool synchronized() = 0;
    virtual bool inverted() = 0;
};

} // namespace gr::weaksignal
