// SPDX-License-Identifier: GPL-3.0-or-later

#include "bindings.h"

#include <gnuradio/weaksignal/artm_cpm_demod.h>
#include <gnuradio/weaksignal/artm_cpm_mod.h>
#include <gnuradio/weaksignal/best_source_selector.h>
#include <gnuradio/weaksignal/bit_error_counter.h>
#include <gnuradio/weaksignal/dqe_deframer.h>
#include <gnuradio/weaksignal/dqe_framer.h>
#include <gnuradio/weaksignal/fqpsk_jr_demod.h>
#include <gnuradio/weaksignal/fqpsk_jr_mod.h>
#include <gnuradio/weaksignal/irig_derandomizer.h>
#include <gnuradio/weaksignal/irig_differential_decoder.h>
#include <gnuradio/weaksignal/irig_differential_encoder.h>
#include <gnuradio/weaksignal/irig_ldpc_decoder.h>
#include <gnuradio/weaksignal/irig_ldpc_encoder.h>
#include <gnuradio/weaksignal/irig_ldpc_frame_sync.h>
#include <gnuradio/weaksignal/irig_ldpc_framer.h>
#include <gnuradio/weaksignal/irig_ldpc_receiver.h>
#include <gnuradio/weaksignal/irig_randomizer.h>
#include <gnuradio/weaksignal/irig_stc_receiver.h>
#include <gnuradio/weaksignal/irig_ternary_precoder.h>
#include <gnuradio/weaksignal/pcm_fm_demod.h>
#include <gnuradio/weaksignal/pcm_fm_mod.h>
#include <gnuradio/weaksignal/phase_tree.h>
#include <gnuradio/weaksignal/pn_source.h>
#include <gnuradio/weaksignal/soqpsk_tg_demod.h>
#include <gnuradio/weaksignal/soqpsk_tg_mod.h>
#include <gnuradio/weaksignal/telemetry_spectrum.h>
#include <gnuradio/weaksignal/telemetry_transmitter.h>
#include <gnuradio/weaksignal/transmitter_control.h>

using namespace gr::weaksignal;
using namespace pybind11::literals;

namespace {

void bind_modulators(py::module& module)
{
    block_class<pcm_fm_mod>(module, "pcm_fm_mod")
        .def(py::init(&pcm_fm_mod::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "length_tag_key"_a = "", "modulation_index"_a = 0.7);
    block_class<soqpsk_tg_mod>(module, "soqpsk_tg_mod")
        .def(py::init(&soqpsk_tg_mod::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "length_tag_key"_a = "", "differential"_a = true);
    block_class<fqpsk_jr_mod>(module, "fqpsk_jr_mod")
        .def(py::init(&fqpsk_jr_mod::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "length_tag_key"_a = "", "differential"_a = true);
    block_class<artm_cpm_mod>(module, "artm_cpm_mod")
        .def(py::init(&artm_cpm_mod::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "length_tag_key"_a = "");
}

void bind_demodulators(py::module& module)
{
    block_class<telemetry_demod>(module, "telemetry_demod")
        .def("set_invert_spectrum", &telemetry_demod::set_invert_spectrum, "invert_spectrum"_a)
        .def("set_equalize", &telemetry_demod::set_equalize, "equalize"_a)
        .def("set_detector", &telemetry_demod::set_detector, "detector"_a);
    block_class<pcm_fm_demod, telemetry_demod>(module, "pcm_fm_demod")
        .def(py::init(&pcm_fm_demod::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "invert_spectrum"_a = false, "equalize"_a = false, "detector"_a = "trellis");
    block_class<soqpsk_tg_demod, telemetry_demod>(module, "soqpsk_tg_demod")
        .def(py::init(&soqpsk_tg_demod::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "invert_spectrum"_a = false, "equalize"_a = false, "detector"_a = "trellis",
             "differential"_a = true);
    block_class<fqpsk_jr_demod, telemetry_demod>(module, "fqpsk_jr_demod")
        .def(py::init(&fqpsk_jr_demod::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "invert_spectrum"_a = false, "equalize"_a = false, "detector"_a = "trellis",
             "differential"_a = true);
    block_class<artm_cpm_demod, telemetry_demod>(module, "artm_cpm_demod")
        .def(py::init(&artm_cpm_demod::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "invert_spectrum"_a = false, "equalize"_a = false);
}

void bind_line_code(py::module& module)
{
    block_class<irig_differential_encoder, gr::sync_block>(module, "irig_differential_encoder")
        .def(py::init(&irig_differential_encoder::make));
    block_class<irig_differential_decoder, gr::sync_block>(module, "irig_differential_decoder")
        .def(py::init(&irig_differential_decoder::make));
    block_class<irig_ternary_precoder, gr::sync_block>(module, "irig_ternary_precoder")
        .def(py::init(&irig_ternary_precoder::make));
    block_class<irig_randomizer, gr::sync_block>(module, "irig_randomizer")
        .def(py::init(&irig_randomizer::make));
    block_class<irig_derandomizer, gr::sync_block>(module, "irig_derandomizer")
        .def(py::init(&irig_derandomizer::make));
}

void bind_test_equipment(py::module& module)
{
    block_class<pn_source, gr::sync_block>(module, "pn_source")
        .def(py::init(&pn_source::make), "pattern"_a = "pn15", "packed"_a = false);
    block_class<bit_error_counter>(module, "bit_error_counter")
        .def(py::init(&bit_error_counter::make), "pattern"_a = "pn15", "packed"_a = false,
             "report_bits"_a = 1e6)
        .def("reset", &bit_error_counter::reset)
        .def("bits", &bit_error_counter::bits)
        .def("errors", &bit_error_counter::errors)
        .def("slips", &bit_error_counter::slips)
        .def("ber", &bit_error_counter::ber)
        .def("synchronized", &bit_error_counter::synchronized)
        .def("inverted", &bit_error_counter::inverted);
    block_class<telemetry_spectrum>(module, "telemetry_spectrum")
        .def(py::init(&telemetry_spectrum::make), "mode"_a, "bit_rate"_a, "sample_rate"_a,
             "power"_a = 25, "points"_a = 512, "sweeps"_a = 200);
    block_class<phase_tree, gr::sync_block>(module, "phase_tree")
        .def(py::init(&phase_tree::make), "samples_per_bit"_a, "span_bits"_a = 4);
}

void bind_coded_links(py::module& module)
{
    block_class<irig_ldpc_encoder>(module, "irig_ldpc_encoder")
        .def(py::init(&irig_ldpc_encoder::make), "fec"_a);
    block_class<irig_ldpc_framer>(module, "irig_ldpc_framer")
        .def(py::init(&irig_ldpc_framer::make), "fec"_a);
    block_class<irig_ldpc_frame_sync>(module, "irig_ldpc_frame_sync")
        .def(py::init(&irig_ldpc_frame_sync::make), "fec"_a);
    block_class<irig_ldpc_decoder>(module, "irig_ldpc_decoder")
        .def(py::init(&irig_ldpc_decoder::make), "fec"_a, "iterations"_a = 100);
    block_class<irig_ldpc_receiver>(module, "irig_ldpc_receiver")
        .def(py::init(&irig_ldpc_receiver::make), "mode"_a, "bit_rate"_a, "sample_rate"_a, "fec"_a,
             "packed"_a = false, "equalize"_a = false, "iterations"_a = 100);
    block_class<irig_stc_receiver>(module, "irig_stc_receiver")
        .def(py::init(&irig_stc_receiver::make), "bit_rate"_a, "sample_rate"_a, "packed"_a = false,
             "invert_spectrum"_a = false);
}

void bind_data_quality(py::module& module)
{
    block_class<dqe_framer>(module, "dqe_framer")
        .def(py::init(&dqe_framer::make), "payload_bits"_a = 4096, "derandomize"_a = false);
    block_class<dqe_deframer>(module, "dqe_deframer")
        .def(py::init(&dqe_deframer::make), "payload_bits"_a = 4096);
    block_class<best_source_selector>(module, "best_source_selector")
        .def(py::init(&best_source_selector::make), "sources"_a = 2, "payload_bits"_a = 4096,
             "max_delay"_a = 16384);
}

void bind_transmitter(py::module& module)
{
    block_class<telemetry_transmitter>(module, "telemetry_transmitter")
        .def(py::init(&telemetry_transmitter::make), "mode"_a, "bit_rate"_a, "sample_rate"_a,
             "fec"_a = "none", "stc"_a = false, "antennas"_a = 1, "randomize"_a = false,
             "packed"_a = false, "rf_output"_a = true);
    block_class<transmitter_control>(module, "transmitter_control")
        .def(py::init(&transmitter_control::make), "bit_rate"_a, "sample_rate"_a, "antennas"_a = 1,
             "setup_folder"_a = "", "echo"_a = true, "lowest_frequency"_a = 1435.5e6,
             "highest_frequency"_a = 5150e6)
        .def("set_temperature", &transmitter_control::set_temperature, "temperature"_a);
}

} // namespace

void bind_telemetry(py::module& module)
{
    bind_modulators(module);
    bind_demodulators(module);
    bind_line_code(module);
    bind_test_equipment(module);
    bind_coded_links(module);
    bind_data_quality(module);
    bind_transmitter(module);
}
