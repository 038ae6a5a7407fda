// SPDX-License-Identifier: GPL-3.0-or-later

#include "apps/keyboard/recording.h"

#include "apps/console.h"
#include "io/iq_file.h"

#include <filesystem>

namespace gr::weaksignal::apps {
namespace {

constexpr std::size_t piece_size = 8192;

} // namespace

keyboard_recording::keyboard_recording(const std::string& path, bool is_replayed) : d_path(path)
{
    if (io::is_iq_path(path)) {
        const io::iq_metadata metadata = io::iq_reader(path).metadata();
        if (!metadata.sample_rate)
            throw std::runtime_error(
                path + ": its sample rate is unknown; use audio, or SigMF with core:sample_rate");
        d_rate = *metadata.sample_rate;
        d_centre = metadata.frequency.value_or(0);
        return;
    }
    d_audio.emplace(path);
    d_rate = d_audio->sample_rate();
    d_channels = d_audio->channel_count();
    if (is_replayed && (path == "-" || !std::filesystem::is_regular_file(path))) {
        std::FILE* spool = std::tmpfile();
        if (spool == nullptr)
            throw std::runtime_error(path +
                                     ": cannot make a temporary copy to search; give --freq");
        d_spool.reset(spool, std::fclose);
    }
}

void keyboard_recording::play(const std::function<void(const channels&)>& take)
{
    if (d_centre)
        return play_iq(take);
    channels piece(d_channels);
    if (d_spool && !d_audio) {
        std::rewind(d_spool.get());
        while (read_spool(piece))
            take(piece);
        return;
    }
    io::audio_reader audio = d_audio ? *d_audio : io::audio_reader(d_path);
    d_audio.reset();
    while (read_audio(audio, piece))
        take(piece);
}

void keyboard_recording::play_iq(const std::function<void(const channels&)>& take)
{
    io::iq_reader file(d_path);
    channels piece(1, std::vector<keyboard::sample>(piece_size));
    while (const std::size_t count = file.read(piece[0].data(), piece[0].size())) {
        piece[0].resize(count);
        keyboard::silence_damaged(piece[0]);
        show_progress(d_path, file.share_read());
        take(piece);
        piece[0].resize(piece_size);
    }
}

bool keyboard_recording::read_audio(io::audio_reader& audio, channels& piece)
{
    io::audio_channels heard;
    if (!audio.read(heard, piece_size))
        return false;
    show_progress(d_path, audio.progress());
    for (std::size_t channel = 0; channel < d_channels; ++channel)
        piece[channel].assign(heard[channel].begin(), heard[channel].end());
    for (std::size_t n = 0; d_spool && n < heard[0].size(); ++n)
        for (const std::vector<float>& channel : heard)
            if (std::fwrite(&channel[n], sizeof(float), 1, d_spool.get()) != 1)
                throw std::runtime_error(d_path +
                                         ": no room for a temporary copy to search; give --freq");
    return true;
}

bool keyboard_recording::read_spool(channels& piece)
{
    std::vector<float> frames(piece_size * d_channels);
    const std::size_t count =
        std::fread(frames.data(), sizeof(float) * d_channels, piece_size, d_spool.get());
    for (std::size_t channel = 0; channel < d_channels; ++channel) {
        piece[channel].resize(count);
        for (std::size_t n = 0; n < count; ++n)
            piece[channel][n] = frames[n * d_channels + channel];
    }
    return count > 0;
}

} // namespace gr::weaksignal::apps
