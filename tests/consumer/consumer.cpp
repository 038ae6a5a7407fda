// SPDX-License-Identifier: GPL-3.0-or-later

#include <gnuradio/weaksignal/slot_receiver.h>

int main() { return gr::weaksignal::slot_receiver::make("ft8")->name() == "slot_receiver" ? 0 : 1; }
