id: weaksignal_stage_display
label: 'QT GUI Stage Display'
category: '[Weak Signal]/Slotted'
flags: [python]

parameters:
- id: title
  label: Title
  dtype: string
  default: ''
- id: mark_tones
  label: Mark Tones
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: columns
  label: Columns
  dtype: int
  default: '64'
  hide: part
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  default: ''
  hide: part

inputs:
- {domain: message, id: in}
- {domain: message, id: decodes, optional: true}

asserts:
- ${ 1 <= columns <= 100000 }

templates:
  imports: from gnuradio import weaksignal
  make: |-
    weaksignal.stage_display(${title}, ${mark_tones}, ${columns})
    <% win = 'self._%s_win' % id %>\
    ${win} = self.${id}.qwidget()
    ${gui_hint() % win}

documentation: |-
  Draws a PDU of floats as a picture, frequency across and time down: a sync surface, or symbol spectra.

  Input "in": the "surface" port of a Sync Correlator, the "spectra" port of Symbol Spectra, or log-likelihoods. The strongest signal of each slot is shown.
  Input "decodes": decodes from the end of the same chain, for Mark Tones.

  Mark Tones: frames the strongest tone of each symbol. Once the signal has decoded, the frames move to the tones that were sent: green where the strongest was right, red where the code had to correct it.
  Columns: for a PDU that has no such key.

file_format: 1
