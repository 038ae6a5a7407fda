// SPDX-License-Identifier: GPL-3.0-or-later

#include "blocks/pdu.h"
#include "blocks/telemetry/receiving_block.h"
#include "telemetry/receiver.h"

#include <gnuradio/io_signature.h>
#include <gnuradio/weaksignal/artm_cpm_demod.h>
#include <gnuradio/weaksignal/fqpsk_jr_demod.h>
#include <gnuradio/weaksignal/pcm_fm_demod.h>
#include <gnuradio/weaksignal/soqpsk_tg_demod.h>

namespace gr::weaksignal {
namespace blocks {

receiving_block::receiving_block(bool packed, double samples_per_bit)
    : d_packed(packed), d_samples_per_bit(samples_per_bit)
{
    message_port_register_out(pmt::mp("status"));
}

bool receiving_block::check_topology(int /*inputs*/, int outputs)
{
    const gr::thread::scoped_lock lock(d_setlock);
    kernel().set_soft_bits(outputs > 1);
    return true;
}

int receiving_block::take(const void* items, int count)
{
    for (const gr::tag_t& tag : tags_ahead(count))
        d_held_tags.push_back(tag);
    kernel().receive(static_cast<const gr_complex*>(items), count, d_got);
    deliver();
    return count;
}

void receiving_block::finish()
{
    kernel().finish(d_got);
    deliver();
    put(0, d_packer.finish());
}

void receiving_block::deliver()
{
    const double samples_delivered = kernel().samples_delivered();
    for (const auto& frame : d_got.frames)
        tag_bit(frame.bit, pmt::mp("frame_good"), pmt::from_bool(frame.good));
    for (const auto& status : d_got.reports)
        publish(status);
    d_bits += d_got.bits.size();
    for (; !d_held_tags.empty() && d_held_tags.front().offset < samples_delivered;
         d_held_tags.pop_front()) {
        const gr::tag_t& tag = d_held_tags.front();
        const auto bits_ago = static_cast<uint64_t>(
            std::ceil((samples_delivered - tag.offset) / d_samples_per_bit - 0.5));
        tag_bit(d_bits - std::min(bits_ago, d_bits), tag.key, tag.value);
    }
    put(0, d_packed ? d_packer.pack(d_got.bits) : d_got.bits);
    put(1, d_got.soft_bits);
    d_got.clear();
}

void receiving_block::tag_bit(uint64_t bit, const pmt::pmt_t& key, const pmt::pmt_t& value)
{
    put_tag(0, d_packed ? bit / 8 : bit, key, value);
    put_tag(1, bit, key, value);
}

void receiving_block::publish(const telemetry::receiver_status& status)
{
    if (status.locked != std::exchange(d_locked, status.locked))
        tag_bit(status.bit, pmt::mp("locked"), pmt::from_bool(status.locked));
    pdu message;
    message.set_integer("bit", static_cast<long>(status.bit)).set_flag("locked", status.locked);
    for (const auto& [key, value] : status.named_estimates())
        message.set_number(key, value);
    message_port_pub(pmt::mp("status"), message.with(std::vector<uint8_t>()));
}

} // namespace blocks

namespace {

using telemetry::waveform;

struct demodulator_settings {
    double bit_rate;
    double sample_rate;
    bool packed;
    bool invert_spectrum;
    bool equalize;
    std::string detector = "trellis";
    bool differential = true;
};

class demodulator_block : virtual public telemetry_demod, public blocks::receiving_block
{
public:
    void set_invert_spectrum(bool invert_spectrum) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        d_receiver.set_invert_spectrum(invert_spectrum);
    }

    void set_equalize(bool equalize) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        d_receiver.set_equalize(equalize);
    }

    void set_detector(const std::string& detector) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        d_receiver.set_detector(telemetry::detector_named(detector, d_receiver.options().mode));
    }

protected:
    demodulator_block(waveform mode, const demodulator_settings& settings)
        : receiving_block(settings.packed, settings.sample_rate / settings.bit_rate),
          d_receiver({ mode, settings.bit_rate, settings.sample_rate, settings.invert_spectrum,
                       settings.equalize, false, settings.differential,
                       telemetry::detector_named(settings.detector, mode) })
    {
        set_relative_rate(settings.bit_rate / settings.sample_rate);
    }

private:
    telemetry::link_receiver& kernel() override { return d_receiver; }

    telemetry::receiver d_receiver;
};

template <class Interface>
class demodulator_impl : public Interface, public demodulator_block
{
public:
    demodulator_impl(const char* name, waveform mode, const demodulator_settings& settings)
        : gr::block(name,
                    io_signature::make(1, 1, sizeof(gr_complex)),
                    io_signature::make2(1, 2, 1, sizeof(float))),
          demodulator_block(mode, settings)
    {
    }
};

template <class Interface>
auto make_demodulator(const char* name, waveform mode, const demodulator_settings& settings)
{
    return gnuradio::make_block_sptr<demodulator_impl<Interface>>(name, mode, settings);
}

} // namespace

pcm_fm_demod::sptr pcm_fm_demod::make(double bit_rate,
                                      double sample_rate,
                                      bool packed,
                                      bool invert_spectrum,
                                      bool equalize,
                                      const std::string& detector)
{
    return make_demodulator<pcm_fm_demod>(
        "pcm_fm_demod", waveform::pcm_fm,
        { bit_rate, sample_rate, packed, invert_spectrum, equalize, detector });
}

soqpsk_tg_demod::sptr soqpsk_tg_demod::make(double bit_rate,
                                            double sample_rate,
                                            bool packed,
                                            bool invert_spectrum,
                                            bool equalize,
                                            const std::string& detector,
                                            bool differential)
{
    return make_demodulator<soqpsk_tg_demod>(
        "soqpsk_tg_demod", waveform::soqpsk_tg,
        { bit_rate, sample_rate, packed, invert_spectrum, equalize, detector, differential });
}

fqpsk_jr_demod::sptr fqpsk_jr_demod::make(double bit_rate,
                                          double sample_rate,
                                          bool packed,
                                          bool invert_spectrum,
                                          bool equalize,
                                          const std::string& detector,
                                          bool differential)
{
    return make_demodulator<fqpsk_jr_demod>(
        "fqpsk_jr_demod", waveform::fqpsk_jr,
        { bit_rate, sample_rate, packed, invert_spectrum, equalize, detector, differential });
}

artm_cpm_demod::sptr artm_cpm_demod::make(
    double bit_rate, double sample_rate, bool packed, bool invert_spectrum, bool equalize)
{
    return make_demodulator<artm_cpm_demod>(
        "artm_cpm_demod", waveform::artm_cpm,
        { bit_rate, sample_rate, packed, invert_spectrum, equalize });
}

} // namespace gr::weaksignal
