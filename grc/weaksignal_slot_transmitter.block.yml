id: weaksignal_slot_transmitter
label: 'Slot Transmitter: JT65, FT8, FT4'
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
- id: frequency
  label: Frequency (Hz)
  dtype: real
  default: '1500'
- id: amplitude
  label: Amplitude
  dtype: real
  default: '0.5'
- id: complex_output
  label: Output Type
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: [Real audio, Complex baseband]
  option_attributes: {type: [float, complex]}
  hide: part
- id: force
  label: Send Changed Text
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part

inputs:
- {domain: message, id: in}

outputs:
- {domain: stream, dtype: '${ complex_output.type }'}

asserts:
- ${ 0 < sample_rate <= 1e8 }
- ${ abs(frequency) < sample_rate / 2 }
- ${ amplitude >= 0 }

templates:
  imports: from gnuradio import weaksignal
  make: |-
    weaksignal.slot_transmitter(${mode}, ${sample_rate}, ${frequency}, ${amplitude},
        ${complex_output}, ${force})
  callbacks:
  - set_frequency(${frequency})
  - set_amplitude(${amplitude})

documentation: |-
  Sends text in a slotted mode, all in one.

  Input: a string, or a PDU of bytes, such as "CQ K1ABC FN42".
  Output: one whole slot of samples for each message, with the signal at its nominal start, tagged tx_sob and tx_eob. Nothing comes out between messages.

  Frequency: of the lowest tone. It may be negative for complex output. Any sample rate works, so run it at the radio's rate.
  Send Changed Text: text that would arrive cut short or changed is logged and dropped, unless this is Yes.

file_format: 1
