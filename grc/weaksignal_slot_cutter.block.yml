id: weaksignal_slot_cutter
label: 'Slot Cutter'
category: '[Weak Signal]/Slotted'
flags: [python]

parameters:
- id: mode
  label: Mode
  dtype: string
  default: jt65a
  options: [jt65a, jt65b, jt65c, ft8, ft4]
- id: sample_rate
  label: Sample Rate
  dtype: real
  default: samp_rate
- id: live
  label: Live
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: start_time
  label: Start Time (Unix s)
  dtype: real
  default: '0'
  hide: ${ 'all' if live else 'part' }

inputs:
- {domain: stream, dtype: float}

outputs:
- {domain: message, id: out}

asserts:
- ${ 1000 <= sample_rate <= 1e8 }
- ${ start_time >= 0 }

templates:
  imports: from gnuradio import weaksignal
  make: |-
    weaksignal.slot_cutter(${mode}, ${sample_rate}, ${live}, ${start_time})

documentation: |-
  Cuts audio into time slots: the first stage of a receiver that is built from parts.

  Input: audio at any rate.
  Output: a PDU of floats for each slot, resampled to the mode's own rate, with the keys mode, utc and sample_rate. A live slot also comes early, in part, with the key early.

  Live: Yes for a radio or sound card. Slots follow the system clock, and the source is never held up. No for a file or a simulation: nothing is dropped, and time counts samples from Start Time (0 is the start of a slot).

file_format: 1
