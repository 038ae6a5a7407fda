// SPDX-License-Identifier: GPL-3.0-or-later

#include "bindings.h"

#include <gnuradio/weaksignal/slot_cutter.h>
#include <gnuradio/weaksignal/slot_receiver.h>
#include <gnuradio/weaksignal/slot_transmitter.h>

using namespace gr::weaksignal;
using namespace py::literals;

void bind_slotted(py::module& module)
{
    block_class<slot_transmitter, gr::sync_block>(module, "slot_transmitter",
                                                  "Text to one slot of samples")
        .def(py::init(&slot_transmitter::make), "mode"_a = "jt65a", "sample_rate"_a = 12000.0,
             "frequency"_a = 1500.0, "amplitude"_a = 0.5, "complex_output"_a = false,
             "force"_a = false)
        .def("set_frequency", &slot_transmitter::set_frequency, "frequency"_a)
        .def("set_amplitude", &slot_transmitter::set_amplitude, "amplitude"_a);

    block_class<slot_cutter>(module, "slot_cutter", "Audio to one PDU for each time slot")
        .def(py::init(&slot_cutter::make), "mode"_a = "jt65a", "sample_rate"_a = 12000.0,
             "live"_a = false, "start_time"_a = 0.0);

    block_class<slot_receiver>(module, "slot_receiver", "Audio to decodes")
        .def(py::init(&slot_receiver::make), "mode"_a = "jt65a", "sample_rate"_a = 12000.0,
             "depth"_a = "normal", "band_low"_a = 0.0, "band_high"_a = 0.0, "live"_a = false,
             "start_time"_a = 0.0, "my_call"_a = "", "dx_call"_a = "", "dx_grid"_a = "",
             "hints_file"_a = "", "average"_a = false, "threads"_a = 0)
        .def("clear", &slot_receiver::clear);
}
