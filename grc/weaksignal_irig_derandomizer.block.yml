id: weaksignal_irig_derandomizer
label: IRIG Derandomizer
category: '[Weak Signal]/Telemetry/Stages'
flags: [python]

inputs:
- {label: in, dtype: byte}

outputs:
- {label: out, dtype: byte}

templates:
  imports: from gnuradio import weaksignal
  make: weaksignal.irig_derandomizer()

documentation: |-
  Undoes the IRIG randomizer (RNRZ-L), from the 16th bit on.

  Input and output: bytes of 0 or 1. The state starts from zero, and again at a tx_sob tag.

  It needs no synchronisation. One wrong input bit gives three wrong bits.

file_format: 1
