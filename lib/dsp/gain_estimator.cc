// SPDX-License-Identifier: GPL-3.0-or-later

#include "dsp/gain_estimator.h"

#include "dsp/phasors.h"
#include "dsp/vector_math.h"

#include <algorithm>

namespace gr::weaksignal::dsp {
namespace {

// The gain and its scaled slope, with their covariance.
struct belief {
    std::complex<double> gain, slope;
    double gain_variance, covariance, slope_variance;
};

// White noise through two equal poles: close to the Gaussian spectrum of real paths.
class kalman_filter
{
public:
    explicit kalman_filter(const fading_model& model)
        : d_power(std::max(model.power, 1e-6F)), d_state{ 0, 0, d_power, 0, d_power }
    {
        constexpr double pole_per_spread = 1.2 * pi; // matches the half-power correlation time
        const double pole = pole_per_spread * std::max(model.spread, 1e-4F);
        const double decay = std::exp(-pole);
        d_keep = decay * (1 + pole);
        d_cross = decay * pole;
        d_slope_keep = decay * (1 - pole);
    }

    const belief& state() const { return d_state; }

    void observe(const gain_sample& sample)
    {
        belief& s = d_state;
        const double trust = sample.weight / (1 + sample.weight * s.gain_variance);
        const auto surprise = std::complex<double>(sample.value) - s.gain;
        s.gain += trust * s.gain_variance * surprise;
        s.slope += trust * s.covariance * surprise;
        s.slope_variance -= trust * s.covariance * s.covariance;
        s.covariance -= trust * s.gain_variance * s.covariance;
        s.gain_variance -= trust * s.gain_variance * s.gain_variance;
    }

    // What is known, the prior less the covariance, decays as the state does.
    void advance()
    {
        const belief s = d_state;
        const double a = d_keep, b = d_cross, d = d_slope_keep;
        const double p = s.gain_variance - d_power, q = s.covariance,
                     r = s.slope_variance - d_power;
        d_state = { a * s.gain + b * s.slope, d * s.slope - b * s.gain,
                    d_power + a * a * p + 2 * a * b * q + b * b * r,
                    -a * b * p + (a * d - b * b) * q + b * d * r,
                    d_power + b * b * p - 2 * b * d * q + d * d * r };
    }

private:
    double d_power, d_keep, d_cross, d_slope_keep;
    belief d_state;
};

// Between a mean with its covariance and the information form; it is its own inverse.
belief inverted(const belief& s)
{
    const double scale = 1 / (s.gain_variance * s.slope_variance - s.covariance * s.covariance);
    const double p = s.slope_variance * scale, q = -s.covariance * scale,
                 r = s.gain_variance * scale;
    return { p * s.gain + q * s.slope, q * s.gain + r * s.slope, p, q, r };
}

class path_search
{
public:
    path_search(const std::vector<gain_sample>& samples, float usual_offset)
        : d_usual_offset(usual_offset),
          d_samples(samples),
          d_turned(samples),
          d_cycles(samples.size()),
          d_turns(samples.size())
    {
    }

    void evaluate(gain_fit& fit)
    {
        const float half = d_samples.size() / 2.0F;
        const frequency_error& error = fit.error;
        for (size_t i = 0; i < d_samples.size(); ++i) {
            const float x = (i + 0.5F) / half - 1;
            d_cycles[i] =
                -half * (error.offset * x + (x * x - 1) * (error.drift / 4 + error.curve * x / 2));
        }
        phasors(d_cycles.data(), d_turns.data(), d_cycles.size());
        for (size_t i = 0; i < d_samples.size(); ++i)
            d_turned[i].value = d_samples[i].value * d_turns[i];
        const float mean_square = error.offset * error.offset + error.drift * error.drift / 12 +
                                  error.curve * error.curve / 5;
        fit.log_likelihood = log_likelihood(d_turned, fit.model) -
                             mean_square / (2 * d_usual_offset * d_usual_offset);
    }

    void climb(gain_fit& fit, float frequency_error::*coordinate, float step)
    {
        const gain_fit from = fit;
        for (const float steps : { -2, -1, 1, 2 }) {
            gain_fit trial = from;
            trial.error.*coordinate += steps * step;
            evaluate(trial);
            if (trial.log_likelihood > fit.log_likelihood)
                fit = trial;
        }
    }

private:
    float d_usual_offset;
    const std::vector<gain_sample>& d_samples;
    std::vector<gain_sample> d_turned;
    std::vector<float> d_cycles;
    std::vector<complex> d_turns;
};

} // namespace

float mean_power(const std::vector<gain_sample>& samples)
{
    double excess = 0, weights = 0, count = 0;
    for (const auto& sample : samples)
        if (sample.weight > 0) {
            excess += sample.weight * power(sample.value) - 1;
            weights += sample.weight;
            ++count;
        }
    constexpr double least_snr = 0.1;
    return count > 0 ? std::max(excess, least_snr * count) / weights : 1;
}

float log_likelihood(const std::vector<gain_sample>& samples, const fading_model& model)
{
    kalman_filter filter(model);
    double sum = 0, widening = 1;
    for (const auto& sample : samples) {
        if (sample.weight > 0) {
            const double factor = 1 + sample.weight * filter.state().gain_variance;
            const complex surprise = sample.value - complex(filter.state().gain);
            sum += sample.weight * (power(sample.value) - power(surprise) / factor);
            widening *= factor;
            if (widening > 1e200) {
                sum -= std::log(widening);
                widening = 1;
            }
            filter.observe(sample);
        }
        filter.advance();
    }
    return sum - std::log(widening);
}

std::vector<gain_estimate> estimate_gains(const std::vector<gain_sample>& samples,
                                          const fading_model& model)
{
    kalman_filter forward(model), backward(model);
    const double prior = 1 / forward.state().gain_variance;
    std::vector<belief> from_before;
    from_before.reserve(samples.size());
    for (const auto& sample : samples) {
        from_before.push_back(inverted(forward.state()));
        forward.observe(sample);
        forward.advance();
    }
    std::vector<gain_estimate> gains(samples.size());
    for (size_t i = samples.size(); i-- > 0;) {
        // Backwards, the slope has the other sign. Both directions hold the prior.
        const belief before = from_before[i], after = inverted(backward.state());
        const belief both = inverted({ before.gain + after.gain, before.slope - after.slope,
                                       before.gain_variance + after.gain_variance - prior,
                                       before.covariance - after.covariance,
                                       before.slope_variance + after.slope_variance - prior });
        gains[i] = { complex(both.gain), static_cast<float>(std::max(both.gain_variance, 0.0)) };
        backward.observe(samples[i]);
        backward.advance();
    }
    return gains;
}

gain_fit fit_gain(const std::vector<gain_sample>& samples, float usual_offset, float widest_spread)
{
    // A narrow spread has many false peaks in frequency, so each wider one guides the next.
    constexpr float narrowing = 0.5;
    constexpr float cost_of_narrowing = 0.5; // nats: a sharper fit had more ways to be lucky
    constexpr float hopeless = 8;            // nats below the best
    const float resolution = 1.0F / std::max<size_t>(samples.size(), 1);
    path_search search(samples, usual_offset);
    gain_fit fit{ { mean_power(samples), widest_spread }, {}, 0 }, best = fit;
    float best_score = -INFINITY, cost = 0;
    for (; fit.model.spread > resolution / 8; fit.model.spread *= narrowing) {
        search.evaluate(fit);
        const float step = std::min(fit.model.spread / 4 + resolution / 8, 0.08F);
        search.climb(fit, &frequency_error::offset, step);
        search.climb(fit, &frequency_error::drift, 2.5F * step);
        search.climb(fit, &frequency_error::curve, 1.5F * step);
        const float score = fit.log_likelihood - cost;
        if (score > best_score) {
            best = fit;
            best_score = score;
        } else if (score < best_score - hopeless) {
            break;
        }
        cost += cost_of_narrowing;
    }
    return best;
}

gain_fit fit_steady_path(const std::vector<gain_sample>& samples, float reach)
{
    path_search search(samples, INFINITY);
    const float power = mean_power(samples);
    gain_fit best{ {}, {}, -INFINITY };
    for (const float spread : { 0.001F, 0.012F, 0.04F, 0.12F }) {
        const float step = spread / 3 + 0.2F / std::max<size_t>(samples.size(), 1);
        const int steps = static_cast<int>(reach / step);
        gain_fit peak{ {}, {}, -INFINITY };
        std::vector<float> fits;
        for (int i = -steps; i <= steps; ++i) {
            gain_fit trial{ { power, spread }, { i * step } };
            search.evaluate(trial);
            fits.push_back(trial.log_likelihood);
            peak = trial.log_likelihood > peak.log_likelihood ? trial : peak;
        }
        peak.log_likelihood =
            log_sum_exp(fits.data(), fits.size()) - std::log(static_cast<float>(fits.size()));
        best = peak.log_likelihood > best.log_likelihood ? peak : best;
    }
    return best;
}

} // namespace gr::weaksignal::dsp
