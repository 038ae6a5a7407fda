// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu_stage.h"
#include "slotted/live/listener.h"

#include <mutex>

namespace gr::weaksignal::blocks {

//! Where a block listens: the centre of its stream, and its channels.
struct tuning {
    double centre_hz;
    std::vector<slotted::channel> channels;
};

//! Runs a block's one input through a listener, with the tags that a radio puts on it.
class stream_tap
{
public:
    //! \p follow gives the tuning after an rx_freq tag, from the one before and the tag's value.
    using follower = std::function<tuning(tuning, double)>;

    stream_tap(const slotted::stream_settings& settings,
               std::vector<slotted::channel> channels,
               follower follow,
               slotted::listener::handler take,
               gr::logger_ptr logger);

    //! Any thread may call this; it takes effect at the next sample.
    void retune(const std::function<tuning(tuning)>& change);

    //! \p tags have offsets from \p samples, of which \p waiting have arrived and \p count are
    //! read.
    void process(const void* samples, size_t count, size_t waiting, std::vector<gr::tag_t> tags);
    //! Gives out the last slots. A new stream may follow.
    void finish();

private:
    void read_tag(const gr::tag_t& tag);
    void read_time(const pmt::pmt_t& value);
    void apply_tuning();

    slotted::stream_settings d_settings;
    follower d_follow;
    slotted::listener::handler d_take;
    gr::logger_ptr d_logger;
    std::mutex d_mutex;
    tuning d_tuning;
    bool d_retuned = false, d_complained = false;
    std::optional<double> d_tagged_hz;
    std::optional<slotted::listener> d_listener;
};

//! A block that cuts its one input into slots, and does not finish before the last is dealt with.
template <class Interface>
class slot_sink : public Interface
{
public:
    // work() is never told that the input has ended, so one sample is left unread until it has.
    void forecast(int /*outputs*/, gr_vector_int& needed) override
    {
        needed[0] = input_ended(*this, 1) ? 1 : 2;
    }

    int general_work(int /*outputs*/,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& /*unused*/) override
    {
        const bool last = input_ended(*this, available[0]);
        const int count = last ? available[0] : available[0] - 1;
        std::vector<gr::tag_t> tags;
        this->get_tags_in_window(tags, 0, 0, count);
        for (gr::tag_t& tag : tags)
            tag.offset -= this->nitems_read(0);
        d_tap.process(inputs[0], count, available[0], std::move(tags));
        this->consume_each(count);
        if (!last)
            return 0;
        d_tap.finish();
        drain();
        return gr::block::WORK_DONE;
    }

protected:
    slot_sink(const slotted::stream_settings& settings,
              std::vector<slotted::channel> channels,
              stream_tap::follower follow)
        : d_tap(
              settings,
              std::move(channels),
              std::move(follow),
              [this](size_t channel, const slotted::mode& row, slotted::slot audio) {
                  take(channel, row, std::move(audio));
              },
              this->d_logger)
    {
    }

    virtual void take(size_t channel, const slotted::mode& row, slotted::slot audio) = 0;
    //! Returns when all that came of the slots has been published.
    virtual void drain() {}

    stream_tap d_tap;
};

//! The settings of a block that listens to one channel.
struct dial_settings {
    slotted::stream_settings stream;
    slotted::channel wanted;
};
dial_settings make_dial_settings(const std::string& mode,
                                 double sample_rate,
                                 bool live,
                                 double start_time,
                                 bool complex_input,
                                 double dial_frequency,
                                 double dial_offset,
                                 const std::string& time_source);
void check_dial_offset(const slotted::mode& row,
                       const slotted::stream_settings& stream,
                       double dial_offset);

//! A slot_sink for one channel, whose dial lies at an offset from the stream's centre.
template <class Interface>
class dial_sink : public slot_sink<Interface>
{
public:
    void set_dial_frequency(double dial_frequency) override
    {
        slotted::checked_frequency(dial_frequency, "dial frequency");
        this->d_tap.retune([&](tuning now) {
            now.centre_hz += dial_frequency - now.channels[0].dial_hz;
            now.channels[0].dial_hz = dial_frequency;
            return now;
        });
    }

    void set_dial_offset(double dial_offset) override
    {
        check_dial_offset(*d_settings.wanted.row, d_settings.stream, dial_offset);
        this->d_tap.retune([&](tuning now) {
            now.centre_hz = now.channels[0].dial_hz - dial_offset;
            return now;
        });
    }

protected:
    explicit dial_sink(const dial_settings& settings)
        : slot_sink<Interface>(settings.stream, { settings.wanted }, follow), d_settings(settings)
    {
    }

private:
    static tuning follow(tuning now, double centre_hz)
    {
        now.channels[0].dial_hz =
            std::max(0.0, now.channels[0].dial_hz + centre_hz - now.centre_hz);
        now.centre_hz = centre_hz;
        return now;
    }

    dial_settings d_settings;
};

} // namespace gr::weaksignal::blocks
