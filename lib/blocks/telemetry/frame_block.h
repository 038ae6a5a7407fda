// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/telemetry/bit_reader.h"
#include "blocks/telemetry/queued_block.h"

#include <type_traits>

namespace gr::weaksignal::blocks {

/*!
 * A block that takes its input a frame at a time. A frame's tags go to the first item that it
 * gives, except tx_eob, which goes to the last. That tag and the end of the input fill a
 * frame with zeros.
 */
template <class Item>
class frame_block : public queued_block
{
protected:
    explicit frame_block(size_t frame_items) : d_frame_items(frame_items), d_reader(false, d_logger)
    {
    }

    virtual void take_frame(const std::vector<Item>& frame) = 0;

private:
    int take(const void* items, int count) override
    {
        count = std::min(count, static_cast<int>(d_frame_items - d_frame.size()));
        pmt::pmt_t end_value;
        for (const gr::tag_t& tag : tags_ahead(count)) {
            if (tag.offset >= items_taken() + count)
                break;
            if (tag.key != d_end_key) {
                put_tag(0, items_put(0), tag.key, tag.value);
                continue;
            }
            count = static_cast<int>(tag.offset - items_taken() + 1);
            end_value = tag.value;
        }
        const auto* first = static_cast<const Item*>(items);
        if constexpr (std::is_same_v<Item, uint8_t>)
            first = d_reader.read(items, count).data();
        d_frame.insert(d_frame.end(), first, first + count);
        if (end_value || d_frame.size() == d_frame_items)
            end_frame();
        if (end_value)
            put_tag(0, items_put(0) - 1, d_end_key, end_value);
        return count;
    }

    void finish() override
    {
        if (!d_frame.empty())
            end_frame();
    }

    void end_frame()
    {
        d_frame.resize(d_frame_items);
        take_frame(d_frame);
        d_frame.clear();
    }

    size_t d_frame_items;
    bit_reader d_reader;
    std::vector<Item> d_frame;
    pmt::pmt_t d_end_key = pmt::mp("tx_eob");
};

} // namespace gr::weaksignal::blocks
