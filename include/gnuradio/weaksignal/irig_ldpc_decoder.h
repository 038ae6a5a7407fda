// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/weaksignal/api.h>

namespace gr::weaksignal {

//! \brief Decodes AR4JA codewords by layered sum-product.
class WEAKSIGNAL_API irig_ldpc_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<irig_ldpc_decoder>;

    //! \param fec "ldpc-1024-1/2" to "ldpc-4096-4/5": the bits of data in a frame, and the rate
    //! \param iterations the most for one frame, 1 to 1000
    static sptr make(const std::string& fec, int iterations = 100);
};

} // namespace gr::weaksignal
