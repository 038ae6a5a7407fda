// SPDX-License-Identifier: GPL-3.0-or-later

// Franke-Taylor trials a second on one core: each SIMD target, the scalar decoder, and libfec
// (Debian's libfec0, if installed) on the same words and erasures.

#include "dsp/random.h"
#include "fec/franke_taylor.h"
#include "timing.h"

#include <fmt/core.h>
#include <hwy/targets.h>

#include <dlfcn.h>

#include <algorithm>

using namespace gr::weaksignal;

namespace {

constexpr int batches = 256, trials = batches * fec::trials_in_batch;

// A word at -26 dB, read by power: the kind that takes many trials.
fec::soft_word weak_word()
{
    constexpr float symbol_snr = 2.33;
    dsp::random_source random(1);
    fec::rs_message message;
    for (auto& symbol : message)
        symbol = random.below(fec::rs_values);
    const fec::rs_word codeword = fec::rs_encode(message);
    fec::soft_word soft;
    for (int j = 0; j < fec::rs_length; ++j)
        for (int value = 0; value < fec::rs_values; ++value)
            soft[j][value] = symbol_snr / (1 + symbol_snr) *
                             dsp::power(random.complex_gaussian() +
                                        (value == codeword[j] ? std::sqrt(symbol_snr) : 0));
    fec::normalise(soft);
    return soft;
}

double libfec_rate(const fec::trial_plan& plan)
{
    void* library = dlopen("libfec.so.0", RTLD_NOW);
    if (library == nullptr)
        return 0;
    const auto init =
        reinterpret_cast<void* (*)(int, int, int, int, int, int)>(dlsym(library, "init_rs_char"));
    const auto decode =
        reinterpret_cast<int (*)(void*, uint8_t*, int*, int)>(dlsym(library, "decode_rs_char"));
    void* code = init(6, 0x43, fec::rs_first_root, 1, fec::rs_parity, 0);

    // libfec puts the highest power first. Drawing the trials is not timed.
    std::vector<std::pair<fec::rs_word, std::vector<int>>> drawn(trials);
    for (int number = 0; number < trials; ++number) {
        const fec::trial trial = fec::draw_trial(plan, number);
        std::reverse_copy(trial.word.begin(), trial.word.end(), drawn[number].first.begin());
        for (int j = 0; j < fec::rs_length; ++j)
            if ((trial.erased >> j & 1) != 0)
                drawn[number].second.push_back(fec::rs_length - 1 - j);
    }
    return trials * bench::runs_per_second([&] {
               for (auto [word, erased] : drawn) {
                   int places[fec::rs_parity];
                   std::copy(erased.begin(), erased.end(), places);
                   decode(code, word.data(), places, erased.size());
               }
           });
}

void measure()
{
    const fec::soft_word soft = weak_word();
    const fec::trial_plan plan = fec::franke_taylor(soft).plan();
    const double baseline = libfec_rate(plan);
    const auto report = [&](const std::string& name, double rate) {
        fmt::print("{:<24} {:>12.0f} trials/s {}\n", name, rate,
                   baseline > 0 ? fmt::format("{:7.1f} x libfec", rate / baseline) : "");
    };
    if (baseline > 0)
        report("libfec decode_rs_char", baseline);
    else
        fmt::print("libfec is not installed\n");
    report("one trial at a time",
           fec::trials_in_batch * bench::runs_per_second([&] { fec::run_trials_scalar(plan, 0); }));
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        // The whole search is timed: planning, drawing, decoding and scoring what decodes.
        constexpr uint64_t search_trials = 1 << 19;
        report(hwy::TargetName(target), search_trials * bench::runs_per_second([&] {
                                            fec::franke_taylor(soft).search(search_trials,
                                                                            INFINITY);
                                        }));
    }
}

} // namespace

int main()
try {
    measure();
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
