// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/pdu.h"
#include "blocks/telemetry/queued_block.h"
#include "dsp/constants.h"
#include "telemetry/packing.h"
#include "telemetry/spectrum.h"
#include "telemetry/test_pattern.h"

#include <gnuradio/io_signature.h>
#include <gnuradio/weaksignal/bit_error_counter.h>
#include <gnuradio/weaksignal/phase_tree.h>
#include <gnuradio/weaksignal/pn_source.h>
#include <gnuradio/weaksignal/telemetry_spectrum.h>

namespace gr::weaksignal {
namespace {

using blocks::checked_range;

class pn_source_impl : public pn_source
{
public:
    pn_source_impl(const std::string& pattern, bool packed)
        : gr::sync_block("pn_source", io_signature::make(0, 0, 0), io_signature::make(1, 1, 1)),
          d_pattern(pattern),
          d_packed(packed)
    {
    }

    int work(int count, gr_vector_const_void_star& /*in*/, gr_vector_void_star& out) override
    {
        auto* items = static_cast<uint8_t*>(out[0]);
        if (!d_packed) {
            d_pattern.fill(items, count);
            return count;
        }
        d_bits.resize(8 * static_cast<size_t>(count));
        d_pattern.fill(d_bits.data(), d_bits.size());
        telemetry::pack_bits(d_bits.data(), count, items);
        return count;
    }

private:
    telemetry::test_pattern d_pattern;
    bool d_packed;
    std::vector<uint8_t> d_bits;
};

class bit_error_counter_impl : public bit_error_counter
{
public:
    bit_error_counter_impl(const std::string& pattern, bool packed, double report_bits)
        : gr::block("bit_error_counter", io_signature::make(1, 1, 1), io_signature::make(0, 0, 0)),
          d_counter(pattern),
          d_reader(packed, d_logger),
          d_report_items(
              static_cast<uint64_t>(checked_range("report_bits", report_bits, 1000, 1e15)) /
              d_reader.bits_per_item())
    {
        message_port_register_out(pmt::mp("status"));
        message_port_register_in(pmt::mp("reset"));
        set_msg_handler(pmt::mp("reset"), [this](const pmt::pmt_t&) { reset(); });
    }

    void reset() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        d_counter.reset();
    }

    uint64_t bits() override { return counts().bits; }
    uint64_t errors() override { return counts().errors; }
    uint64_t slips() override { return counts().slips; }
    double ber() override { return counts().ber(); }
    bool synchronized() override { return counts().synchronized; }
    bool inverted() override { return counts().inverted; }

    // One item is always left unread, so that work is called once more when the input ends.
    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = blocks::input_ended(*this, 1) ? 1 : 2;
    }

    int general_work(int /*noutput_items*/,
                     gr_vector_int& available,
                     gr_vector_const_void_star& in,
                     gr_vector_void_star& /*out*/) override
    {
        const bool is_last = available[0] == 1 && blocks::input_ended(*this, 1);
        const uint64_t until_report = d_report_items - nitems_read(0) % d_report_items;
        const auto count =
            static_cast<int>(std::min<uint64_t>(is_last ? 1 : available[0] - 1, until_report));
        const auto& bits = d_reader.read(in[0], count);
        {
            const gr::thread::scoped_lock lock(d_setlock);
            d_counter.count(bits.data(), bits.size());
        }
        if (is_last || static_cast<uint64_t>(count) == until_report)
            publish(counts());
        consume(0, count);
        return is_last ? WORK_DONE : 0;
    }

private:
    telemetry::error_counts counts()
    {
        const gr::thread::scoped_lock lock(d_setlock);
        return d_counter.counts();
    }

    void publish(const telemetry::error_counts& now)
    {
        blocks::pdu message;
        for (const auto& [key, value] : now.named_totals())
            message.set_integer(key, static_cast<long>(value));
        if (now.bits > 0)
            message.set_number("ber", now.ber());
        message.set_flag("synchronized", now.synchronized).set_flag("inverted", now.inverted);
        message_port_pub(pmt::mp("status"), message.with(std::vector<uint8_t>()));
    }

    telemetry::error_counter d_counter;
    blocks::bit_reader d_reader;
    uint64_t d_report_items;
};

class telemetry_spectrum_impl : public telemetry_spectrum, public blocks::queued_block
{
public:
    telemetry_spectrum_impl(const telemetry::spectral_mask& mask,
                            double sample_rate,
                            int points,
                            int sweeps)
        : gr::block("telemetry_spectrum",
                    io_signature::make(1, 1, sizeof(gr_complex)),
                    io_signature::make(0,
                                       2,
                                       static_cast<int>(checked_range("points", points, 16, 8192) *
                                                        sizeof(float)))),
          d_meter(mask, sample_rate),
          d_sample_rate(sample_rate),
          d_points(points),
          d_sweeps(static_cast<size_t>(checked_range("sweeps", sweeps, 1, 1e6)))
    {
        message_port_register_out(pmt::mp("status"));
    }

private:
    int take(const void* items, int count) override
    {
        d_meter.add(static_cast<const gr_complex*>(items), count);
        if (d_meter.sweeps() >= d_sweeps)
            finish();
        return count;
    }

    void finish() override
    {
        if (const auto report = d_meter.report())
            show(*report);
        d_meter.clear();
    }

    void show(const telemetry::spectrum_report& report)
    {
        std::vector<float> levels;
        std::vector<float> mask;
        for (size_t point = 0; point < d_points; ++point) {
            // Each point shows the highest of its bins, so that no spur is hidden.
            const size_t bins = report.levels.size();
            const double* first = &report.levels[point * bins / d_points];
            levels.push_back(
                *std::max_element(first, first + std::max<size_t>(bins / d_points, 1)));
            mask.push_back(d_meter.mask().level(d_sample_rate * (1.0 * point / d_points - 0.5) -
                                                report.carrier));
        }
        put(0, levels);
        put(1, mask);
        blocks::pdu message;
        message.set_number("bandwidth_99", report.bandwidth_99);
        if (std::isfinite(report.margin_db))
            message.set_number("mask_margin", report.margin_db).set_flag("pass", report.passes());
        message_port_pub(pmt::mp("status"), message.with(std::vector<uint8_t>()));
    }

    telemetry::spectrum_meter d_meter;
    double d_sample_rate;
    size_t d_points;
    size_t d_sweeps;
};

class phase_tree_impl : public phase_tree
{
public:
    phase_tree_impl(int samples_per_bit, int span_bits)
        : gr::sync_block("phase_tree",
                         io_signature::make(1, 1, sizeof(gr_complex)),
                         io_signature::make(1, 1, sizeof(gr_complex))),
          d_samples_per_bit(
              static_cast<float>(checked_range("samples_per_bit", samples_per_bit, 2, 1000))),
          d_span(samples_per_bit * static_cast<int>(checked_range("span_bits", span_bits, 1, 1000)))
    {
    }

    int work(int count, gr_vector_const_void_star& in, gr_vector_void_star& out) override
    {
        for (int i = 0; i < count; ++i, d_position = (d_position + 1) % d_span) {
            const gr_complex sample = static_cast<const gr_complex*>(in[0])[i];
            const float turn = std::arg(sample * std::conj(std::exchange(d_previous, sample)));
            d_phase = d_position == 0 ? 0 : d_phase + turn / dsp::pi;
            static_cast<gr_complex*>(out[0])[i] = { d_position / d_samples_per_bit, d_phase };
        }
        return count;
    }

private:
    float d_samples_per_bit;
    int d_span;
    int d_position = 0;
    float d_phase = 0;
    gr_complex d_previous;
};

} // namespace

pn_source::sptr pn_source::make(const std::string& pattern, bool packed)
{
    return gnuradio::make_block_sptr<pn_source_impl>(pattern, packed);
}

bit_error_counter::sptr
bit_error_counter::make(const std::string& pattern, bool packed, double report_bits)
{
    return gnuradio::make_block_sptr<bit_error_counter_impl>(pattern, packed, report_bits);
}

telemetry_spectrum::sptr telemetry_spectrum::make(const std::string& mode,
                                                  double bit_rate,
                                                  double sample_rate,
                                                  double power,
                                                  int points,
                                                  int sweeps)
{
    return gnuradio::make_block_sptr<telemetry_spectrum_impl>(
        telemetry::spectral_mask{ telemetry::waveform_named(mode), bit_rate, power }, sample_rate,
        points, sweeps);
}

phase_tree::sptr phase_tree::make(int samples_per_bit, int span_bits)
{
    return gnuradio::make_block_sptr<phase_tree_impl>(samples_per_bit, span_bits);
}

} // namespace gr::weaksignal
