id: weaksignal_transmitter_terminal
label: QT GUI Transmitter Terminal
category: '[Weak Signal]/Telemetry'
flags: [python]

parameters:
- id: first_command
  label: First Command
  dtype: string
  default: ''
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  default: ''
  hide: part

inputs:
- {domain: message, id: in}

outputs:
- {domain: message, id: out}

templates:
  imports: from gnuradio import weaksignal
  make: |-
    weaksignal.transmitter_terminal(${first_command})
    <% win = 'self._%s_win' % id %>\
    ${win} = self.${id}.qwidget()
    ${gui_hint() % win}

documentation: |-
  A terminal window for a Transmitter Control. Connect each block's out to the other's in.

  First Command waits in the entry line until Enter is pressed.

file_format: 1
