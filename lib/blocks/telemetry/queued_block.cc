// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/telemetry/queued_block.h"

#include "blocks/pdu.h"
#include "telemetry/packing.h"

#include <gnuradio/block_detail.h>

#include <algorithm>
#include <cstring>

namespace gr::weaksignal::blocks {

queued_block::queued_block() : d_queues(output_signature()->max_streams())
{
    set_tag_propagation_policy(TPP_DONT);
}

bool queued_block::has_queued() const
{
    return std::any_of(d_queues.begin(), d_queues.end(),
                       [](const queue& waiting) { return !waiting.bytes.empty(); });
}

void queued_block::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    required[0] = has_queued() || (!d_finished && input_ended(*this, 0)) ? 0 : 1;
}

int queued_block::general_work(int noutput_items,
                               gr_vector_int& available,
                               gr_vector_const_void_star& in,
                               gr_vector_void_star& out)
{
    if (!has_queued()) {
        const gr::thread::scoped_lock lock(d_setlock);
        if (available[0] > 0) {
            consume(0, take(in[0], available[0]));
        } else if (!d_finished && input_ended(*this, 0)) {
            d_finished = true;
            finish();
        }
    }
    drain(noutput_items, out);
    return WORK_CALLED_PRODUCE;
}

void queued_block::drain(int room, gr_vector_void_star& out)
{
    for (int port = 0; port < static_cast<int>(out.size()); ++port) {
        queue& waiting = d_queues[port];
        const size_t item_size = output_signature()->sizeof_stream_item(port);
        const size_t count =
            std::min<size_t>(room, (waiting.bytes.size() - waiting.sent) / item_size);
        if (count == 0)
            continue;
        std::memcpy(out[port], &waiting.bytes[waiting.sent], count * item_size);
        waiting.sent += count * item_size;
        if (waiting.sent == waiting.bytes.size()) {
            waiting.bytes.clear();
            waiting.sent = 0;
        }
        for (; !waiting.tags.empty() && waiting.tags.front().offset < nitems_written(port) + count;
             waiting.tags.pop_front())
            add_item_tag(port, waiting.tags.front());
        produce(port, static_cast<int>(count));
    }
}

bool queued_block::is_connected(size_t port) const
{
    return static_cast<int>(port) < detail()->noutputs();
}

void queued_block::put_bytes(size_t port, const void* bytes, size_t count)
{
    if (!is_connected(port))
        return;
    const auto* first = static_cast<const char*>(bytes);
    d_queues[port].bytes.insert(d_queues[port].bytes.end(), first, first + count);
    d_queues[port].total += count;
}

void queued_block::put_tag(size_t port,
                           uint64_t item,
                           const pmt::pmt_t& key,
                           const pmt::pmt_t& value)
{
    if (!is_connected(port))
        return;
    gr::tag_t tag;
    tag.offset = std::max(item, nitems_written(port));
    tag.key = key;
    tag.value = value;
    auto& tags = d_queues[port].tags;
    tags.insert(std::upper_bound(tags.begin(), tags.end(), tag, gr::tag_t::offset_compare), tag);
}

uint64_t queued_block::items_put(size_t port) const
{
    return d_queues[port].total / output_signature()->sizeof_stream_item(static_cast<int>(port));
}

std::vector<gr::tag_t> queued_block::tags_ahead(int count)
{
    std::vector<gr::tag_t> tags;
    get_tags_in_window(tags, 0, 0, count);
    std::stable_sort(tags.begin(), tags.end(), gr::tag_t::offset_compare);
    return tags;
}

const std::vector<uint8_t>& bit_reader::read(const void* items, int count)
{
    const auto* bytes = static_cast<const uint8_t*>(items);
    d_bits.clear();
    if (d_packed) {
        telemetry::unpack_bits(bytes, count, d_bits);
        return d_bits;
    }
    d_bits.assign(bytes, bytes + count);
    if (!telemetry::keep_lowest_bits(d_bits) && !std::exchange(d_has_warned, true))
        d_logger->warn("the input holds values other than 0 and 1; only their lowest bit is used. "
                       "For bytes of 8 bits, set Packed or unpack them first");
    return d_bits;
}

double checked_range(const char* name, double value, double lowest, double highest)
{
    if (!(value >= lowest && value <= highest))
        throw std::invalid_argument(
            fmt::format("{} is {}; use {} to {}", name, value, lowest, highest));
    return value;
}

} // namespace gr::weaksignal::blocks
