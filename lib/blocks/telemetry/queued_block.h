// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <deque>
#include <utility>
#include <vector>

namespace gr::weaksignal::blocks {

/*!
 * A block whose kernel gives output in lumps of any size. The lumps wait in a queue, so no
 * buffer need be enlarged, and what the kernel holds comes out when the input ends.
 */
class queued_block : virtual public gr::block
{
public:
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& in,
                     gr_vector_void_star& out) override;

protected:
    queued_block();

    //! Uses some of the \p count items on input 0, and returns how many.
    virtual int take(const void* items, int count) = 0;
    //! The input has ended.
    virtual void finish() {}

    //! Queues items for a port, if it is connected.
    template <class Item>
    void put(size_t port, const std::vector<Item>& items)
    {
        put_bytes(port, items.data(), items.size() * sizeof(Item));
    }
    //! Tags an item that has not left yet; items count from the start of the stream.
    void put_tag(size_t port, uint64_t item, const pmt::pmt_t& key, const pmt::pmt_t& value);
    uint64_t items_put(size_t port) const;

    //! The tags on the next \p count input items, in order.
    std::vector<gr::tag_t> tags_ahead(int count);

    bool has_queued() const;
    void drain(int room, gr_vector_void_star& out);

private:
    struct queue {
        std::vector<char> bytes;
        size_t sent = 0;
        uint64_t total = 0; // bytes ever put
        std::deque<gr::tag_t> tags;
    };
    void put_bytes(size_t port, const void* bytes, size_t count);
    bool is_connected(size_t port) const;

    std::vector<queue> d_queues;
    bool d_finished = false;
};

//! Reads an input of packed or unpacked bits.
class bit_reader
{
public:
    bit_reader(bool packed, gr::logger_ptr logger) : d_packed(packed), d_logger(std::move(logger))
    {
    }

    //! Warns once if unpacked items are not all 0 or 1; their lowest bit is used.
    const std::vector<uint8_t>& read(const void* items, int count);

    int bits_per_item() const { return d_packed ? 8 : 1; }

private:
    bool d_packed;
    gr::logger_ptr d_logger;
    bool d_has_warned = false;
    std::vector<uint8_t> d_bits;
};

//! Returns \p value, or throws std::invalid_argument with its name and range.
double checked_range(const char* name, double value, double lowest, double highest);

} // namespace gr::weaksignal::blocks
