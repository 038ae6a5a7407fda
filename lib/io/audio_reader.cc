// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/audio_reader.h"

#include "io/text.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace gr::weaksignal::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string& path, const std::string& cause)
{
    throw std::runtime_error(path + ": " + cause);
}

void check_readable(const std::string& path)
{
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error)
        refuse(path, error.message());
    if (fs::is_directory(status))
        refuse(path, "a directory, not an audio file");
    if (fs::is_regular_file(status) && fs::file_size(path) == 0)
        refuse(path, "the file is empty");
}

// A recorder that was killed leaves a WAV header that says "no samples", with samples after it.
SNDFILE* reopen_unfinished_wav(const std::string& path, SF_INFO& info)
{
    std::string head(4096, '\0');
    std::ifstream(path, std::ios::binary).read(head.data(), head.size());
    const std::string empty_chunk("data\0\0\0\0", 8);
    const size_t chunk = head.find(empty_chunk);
    if (head.compare(0, 4, "RIFF") != 0 || chunk == std::string::npos)
        return nullptr;
    info.format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | (info.format & SF_FORMAT_SUBMASK);
    SNDFILE* file = sf_open(path.c_str(), SFM_READ, &info);
    sf_count_t start = chunk + empty_chunk.size();
    if (file != nullptr) {
        sf_command(file, SFC_SET_RAW_START_OFFSET, &start, sizeof start);
        sf_seek(file, 0, SEEK_SET);
    }
    return file;
}

SF_INFO describe(const raw_audio& raw)
{
    constexpr std::array<int, 3> codings = { SF_FORMAT_PCM_16, SF_FORMAT_FLOAT, SF_FORMAT_PCM_U8 };
    SF_INFO info{};
    info.samplerate = std::lround(raw.sample_rate);
    info.channels = 1;
    info.format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE |
                  codings.at(choose("the format", raw.format, raw_audio_names()));
    return info;
}

double covariance(const std::vector<float>& a, const std::vector<float>& b)
{
    double sum_a = 0, sum_b = 0, products = 0;
    for (size_t i = 0; i < a.size(); ++i) {
        const double x = a[i] - a[0], y = b[i] - b[0];
        sum_a += x;
        sum_b += y;
        products += x * y;
    }
    return a.empty() ? 0 : products - sum_a * sum_b / a.size();
}

} // namespace

const std::vector<std::string>& raw_audio_names()
{
    static const std::vector<std::string> names = { "s16", "f32", "u8" };
    return names;
}

audio_reader::audio_reader(const std::string& path,
                           const std::optional<raw_audio>& raw,
                           double highest_rate)
    : d_path(path)
{
    if (path != "-")
        check_readable(path);
    SF_INFO info = raw ? describe(*raw) : SF_INFO{};
    SNDFILE* file = sf_open(path.c_str(), SFM_READ, &info);
    if (file == nullptr)
        refuse(path, sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
                         ? "not an audio file (WAV, FLAC, Ogg or MP3)"
                         : sf_strerror(nullptr));
    d_file.reset(file, sf_close);
    if (info.frames == 0 && info.seekable != 0 &&
        (file = reopen_unfinished_wav(path, info)) != nullptr)
        d_file.reset(file, sf_close);
    d_rate = raw ? raw->sample_rate : info.samplerate;
    d_channels = info.channels;
    d_frames = info.seekable != 0 ? info.frames : 0;
    if (d_rate < lowest_audio_rate || d_rate > highest_rate)
        refuse(path, fmt::format("the sample rate is {} Hz; use {} to {} Hz", d_rate,
                                 lowest_audio_rate, highest_rate));
    if (d_channels > most_audio_channels)
        refuse(path, fmt::format("{} channels; the limit is {}", d_channels, most_audio_channels));
}

double audio_reader::progress() const
{
    return d_frames > 0 ? std::min(1.0, static_cast<double>(d_position) / d_frames) : 0;
}

bool audio_reader::read(audio_channels& channels, size_t count)
{
    constexpr float largest_sample = 0x1p32F; // float files may be scaled as integers are
    d_interleaved.resize(count * d_channels);
    const sf_count_t frames = sf_readf_float(d_file.get(), d_interleaved.data(), count);
    if (frames == 0 && sf_error(d_file.get()) != SF_ERR_NO_ERROR)
        refuse(d_path, fmt::format("damaged after {:.1f} s: {}", d_position / d_rate,
                                   sf_strerror(d_file.get())));
    if (frames == 0 && d_position == 0)
        refuse(d_path, "the file holds no samples");
    d_position += frames;
    channels.resize(d_channels);
    for (size_t channel = 0; channel < d_channels; ++channel) {
        channels[channel].resize(frames);
        for (sf_count_t i = 0; i < frames; ++i) {
            const float sample = d_interleaved[i * d_channels + channel];
            channels[channel][i] = std::abs(sample) <= largest_sample ? sample : 0;
        }
    }
    return frames > 0;
}

std::vector<size_t> distinct_channels(const audio_channels& channels)
{
    constexpr double copy_coherence = 0.999;
    std::vector<size_t> distinct;
    std::vector<double> variances;
    for (const auto& channel : channels) {
        variances.push_back(covariance(channel, channel));
        const auto copies = [&](size_t other) {
            return std::pow(covariance(channel, channels[other]), 2) >
                   copy_coherence * variances.back() * variances[other];
        };
        if (variances.back() > 0 && std::none_of(distinct.begin(), distinct.end(), copies))
            distinct.push_back(variances.size() - 1);
    }
    return distinct;
}

} // namespace gr::weaksignal::io
